#pragma once

#include <padi/detail/text.hpp>

#include <charconv>
#include <concepts>
#include <cstddef>
#include <ios>
#include <ostream>
#include <string_view>
#include <vector>

namespace padi::detail {

/// Gathers small pieces for a stream. Unlike `<<`, it takes no notice of the stream's locale.
class TextWriter {
public:
    explicit TextWriter(std::ostream& out) : out_{&out} {}

    /// Takes characters, text and numbers.
    template <class... Parts>
    void put(const Parts&... parts) {
        (put_one(parts), ...);
    }

    /// Throws std::ios_base::failure unless the stream took everything.
    void finish() {
        drain();
        out_->flush();
        check();
    }

private:
    static constexpr std::size_t capacity = 1 << 14;
    static constexpr std::size_t longest_number = 24;

    void put_one(char c) {
        if (used_ == capacity) drain();
        buffer_[used_++] = c;
    }

    void put_one(std::string_view text) {
        for (const char c : text) put_one(c);
    }

    void put_one(std::integral auto number) {
        if (used_ + longest_number > capacity) drain();
        char* const start = &buffer_[used_];
        const char* const end = std::to_chars(start, start + longest_number, number).ptr;
        used_ += static_cast<std::size_t>(end - start);
    }

    void put_one(std::floating_point auto number) { put_one(to_text(number)); }

    void drain() {
        out_->write(buffer_.data(), static_cast<std::streamsize>(used_));
        used_ = 0;
        check();
    }

    void check() const {
        if (!*out_) throw std::ios_base::failure{"the stream failed while padi wrote to it"};
    }

    std::ostream* out_;
    std::vector<char> buffer_ = std::vector<char>(capacity);
    std::size_t used_ = 0;
};

}  // namespace padi::detail
