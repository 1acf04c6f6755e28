#pragma once

#include <boost/crc.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

// Numbers and texts as little-endian bytes: for checkpoints, journals and messages between ranks.
namespace padi::detail {

template <class T>
concept Scalar = std::is_arithmetic_v<T> || std::is_enum_v<T>;

/// The unsigned integer as wide as T.
template <Scalar T>
using BitsOf = std::conditional_t<
    sizeof(T) == 1, std::uint8_t,
    std::conditional_t<sizeof(T) == 2, std::uint16_t,
                       std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint64_t>>>;

template <Scalar T>
void append_bytes(std::string& bytes, T value) {
    const auto bits = std::uint64_t{std::bit_cast<BitsOf<T>>(value)};
    std::array<char, sizeof(T)> little{};
    for (std::size_t i = 0; i < sizeof(T); ++i) little[i] = static_cast<char>(bits >> 8 * i);
    bytes.append(little.data(), little.size());
}

inline void append_bytes(std::string& bytes, std::string_view text) {
    append_bytes(bytes, std::uint64_t{text.size()});
    bytes += text;
}

/// Returns the bytes of the fields, one after another. To support a struct, overload
/// `append_bytes`.
template <class... Fields>
std::string to_bytes(const Fields&... fields) {
    std::string bytes;
    (append_bytes(bytes, fields), ...);
    return bytes;
}

/// Reads fields back in order, and throws std::runtime_error if the bytes end too soon.
class ByteReader {
public:
    explicit ByteReader(std::string_view bytes = {}) : rest_{bytes} {}

    std::size_t left() const { return rest_.size(); }

    template <Scalar T>
    T get() {
        const std::string_view bytes = take(sizeof(T));
        std::uint64_t bits = 0;
        for (std::size_t i = 0; i < sizeof(T); ++i) {
            bits |= std::uint64_t{static_cast<unsigned char>(bytes[i])} << 8 * i;
        }
        return std::bit_cast<T>(static_cast<BitsOf<T>>(bits));
    }

    /// Reads a count or an index, which is stored in eight bytes on every machine.
    std::size_t get_size() { return static_cast<std::size_t>(get<std::uint64_t>()); }

    std::string get_text() { return std::string{take(get<std::uint64_t>())}; }

private:
    std::string_view take(std::uint64_t count) {
        if (count > rest_.size()) throw std::runtime_error{"a record ends too soon"};
        const std::string_view taken = rest_.substr(0, static_cast<std::size_t>(count));
        rest_.remove_prefix(taken.size());
        return taken;
    }

    std::string_view rest_;
};

/// Appends a number at seven bits to a byte, lowest first. A byte's top bit says that more follow.
inline void append_varint(std::string& bytes, std::uint64_t number) {
    for (; number >= 0x80; number >>= 7) bytes += static_cast<char>(number | 0x80);
    bytes += static_cast<char>(number);
}

/// CRC-32, as in zlib.
inline std::uint32_t checksum(std::string_view bytes) {
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    return crc.checksum();
}

}  // namespace padi::detail
