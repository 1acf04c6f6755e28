#pragma once

#include <padi/detail/bytes.hpp>
#include <padi/detail/text.hpp>
#include <padi/error.hpp>

#include <boost/crc.hpp>

#include <cstddef>
#include <cstdint>
#include <istream>
#include <ostream>
#include <string>
#include <string_view>

// Numbers and texts, carried in checksummed frames. docs/formats.md has the layout.
namespace padi::detail {

inline constexpr std::size_t max_frame = std::size_t{1} << 20;

[[noreturn]] inline void damaged(std::string_view cause) {
    throw InvalidInput{join("the checkpoint is damaged: ", cause)};
}

class FrameWriter {
public:
    explicit FrameWriter(std::ostream& out) : out_{out} {}

    template <Scalar T>
    void put(T value) {
        if (frame_.size() + sizeof(T) > max_frame) flush();
        append_bytes(frame_, value);
    }

    void put_size(std::size_t size) { put(std::uint64_t{size}); }

    void put_text(std::string_view text) {
        put_size(text.size());
        for (const char byte : text) put(byte);
    }

    /// An empty frame marks the end.
    void finish() {
        if (!frame_.empty()) flush();
        flush();
    }

private:
    void flush() {
        std::string bytes = to_bytes(static_cast<std::uint32_t>(frame_.size())) + frame_;
        frame_.clear();
        crc_.process_bytes(bytes.data(), bytes.size());
        append_bytes(bytes, static_cast<std::uint32_t>(crc_.checksum()));
        out_.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
        if (!out_) throw std::ios_base::failure{"cannot write the checkpoint"};
    }

    std::ostream& out_;
    std::string frame_;
    boost::crc_32_type crc_;  // not reset between frames, so their order is checked too
};

/// Hands out no byte before its frame's checksum has been verified.
class FrameReader {
public:
    explicit FrameReader(std::istream& in) : in_{in} {}
    FrameReader(const FrameReader&) = delete;
    FrameReader& operator=(const FrameReader&) = delete;

    template <Scalar T>
    T get() {
        if (unread_.left() == 0) load();
        if (unread_.left() < sizeof(T)) damaged("a frame ends inside its contents");
        return unread_.get<T>();
    }

    /// Reads the length of a list. Never allocate by this number, which a bad file controls: read
    /// the items one by one, so that the file's end limits the memory.
    std::uint64_t get_size() { return get<std::uint64_t>(); }

    std::string get_text() {
        std::string text;
        for (std::uint64_t left = get_size(); left > 0; --left) text += get<char>();
        return text;
    }

    void finish() {
        if (unread_.left() == 0) load();
        if (!frame_.empty()) damaged("there is more in it than a checkpoint holds");
    }

private:
    std::string read(std::size_t size) {
        std::string bytes(size, '\0');
        if (!in_.read(bytes.data(), static_cast<std::streamsize>(size))) damaged("it is cut short");
        return bytes;
    }

    void load() {
        const std::string head = read(4);
        const auto size = ByteReader{head}.get<std::uint32_t>();
        if (size > max_frame) damaged("a frame's length is wrong");
        frame_ = read(size);
        unread_ = ByteReader{frame_};
        crc_.process_bytes(head.data(), head.size());
        crc_.process_bytes(frame_.data(), frame_.size());
        if (ByteReader{read(4)}.get<std::uint32_t>() != crc_.checksum()) {
            damaged("a checksum does not match");
        }
    }

    std::istream& in_;
    std::string frame_;
    ByteReader unread_;  // the unread part of `frame_`
    boost::crc_32_type crc_;
};

}  // namespace padi::detail
