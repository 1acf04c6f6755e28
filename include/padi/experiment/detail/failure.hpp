#pragma once

#include <padi/detail/bytes.hpp>
#include <padi/detail/key.hpp>
#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/experiment/model.hpp>

#include <cstdint>
#include <exception>
#include <new>
#include <stdexcept>
#include <string>
#include <utility>

namespace padi::experiment::detail {

using padi::detail::ByteReader;
using padi::detail::join;
using padi::detail::require;
using padi::detail::to_bytes;

/// An exception in a form that can travel between ranks.
struct Failure {
    enum class Kind : std::uint8_t { none, invalid_input, stopped, other };

    Kind kind = Kind::none;
    std::string message;

    // The constructors avoid a false warning that g++ 12 gives at -O3 if this type is an aggregate.
    Failure() = default;
    Failure(Kind cause, std::string text) : kind{cause}, message{std::move(text)} {}

    explicit operator bool() const { return kind != Kind::none; }

    void raise_if_any() const {
        if (kind == Kind::invalid_input) throw InvalidInput{message};
        if (kind == Kind::stopped) throw Stopped{message};
        if (kind == Kind::other) throw std::runtime_error{message};
    }

    Failure within(const std::string& context) const {
        return {kind, join(context, ": ", message)};
    }

    static Failure read(ByteReader& fields) { return {fields.get<Kind>(), fields.get_text()}; }
};

inline void append_bytes(std::string& bytes, const Failure& failure) {
    bytes += to_bytes(failure.kind, failure.message);
}

/// Converts the exception that is being handled, so it must be called inside a catch block.
inline Failure current_failure() {
    try {
        throw;
    } catch (const InvalidInput& error) {
        return {Failure::Kind::invalid_input, error.what()};
    } catch (const Stopped& error) {
        return {Failure::Kind::stopped, error.what()};
    } catch (const std::bad_alloc&) {
        return {Failure::Kind::other, "out of memory"};
    } catch (const std::exception& error) {
        return {Failure::Kind::other, error.what()};
    } catch (...) {
        return {Failure::Kind::other, "an exception that is not a std::exception"};
    }
}

}  // namespace padi::experiment::detail
