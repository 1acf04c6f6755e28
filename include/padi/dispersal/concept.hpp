#pragma once

#include <padi/field.hpp>
#include <padi/random/stream.hpp>

#include <concepts>

namespace padi {

/// Says where an aphid that moves goes. The answer may lie anywhere, also far outside the field:
/// the engine deals with edges. Several threads ask at once, and all chance must come from the
/// stream. docs/policies.md has the contract.
template <class Kernel>
concept DispersalKernel = std::copyable<Kernel> &&
    requires(const Kernel& kernel, Position from, const Field& field, Stream& stream) {
    { kernel.destination(from, field, stream) } -> std::same_as<Position>;
};

}  // namespace padi
