#pragma once

#include <padi/experiment/model.hpp>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace padi::experiment::detail {

/// Copied as it lies in memory. Having no padding, it leaves no byte undefined.
template <class T>
concept Plain = std::has_unique_object_representations_v<T>;

template <Plain T>
void put(std::string& bytes, const T& value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

inline void put(std::string& bytes, const std::string& text) {
    put(bytes, std::uint64_t{text.size()});
    bytes += text;
}

inline void put(std::string& bytes, const Table& table) {
    put(bytes, std::uint64_t{table.columns});
    put(bytes, std::uint64_t{table.values.size()});
    bytes.append(reinterpret_cast<const char*>(table.values.data()),
                 table.values.size() * sizeof(double));
}

/// Fields as bytes, for a message or the journal, in this machine's byte order.
template <class... Fields>
std::string pack(const Fields&... fields) {
    std::string bytes;
    (put(bytes, fields), ...);
    return bytes;
}

/// Reads packed fields back, in order.
class Unpacker {
public:
    explicit Unpacker(std::string_view bytes) : rest_{bytes} {}

    bool empty() const { return rest_.empty(); }

    template <Plain T>
    T plain() {
        T value{};
        std::memcpy(&value, take(1, sizeof value).data(), sizeof value);
        return value;
    }

    std::string text() { return std::string{take(plain<std::uint64_t>(), 1)}; }

    Table table() {
        Table table{plain<std::uint64_t>()};
        const std::string_view values = take(plain<std::uint64_t>(), sizeof(double));
        table.values.resize(values.size() / sizeof(double));
        values.copy(reinterpret_cast<char*>(table.values.data()), values.size());
        return table;
    }

private:
    std::string_view take(std::uint64_t count, std::size_t size) {
        if (count > rest_.size() / size) throw std::runtime_error{"a record ends too soon"};
        const std::string_view taken = rest_.substr(0, count * size);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    std::string_view rest_;
};

}  // namespace padi::experiment::detail
