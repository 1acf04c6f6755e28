#pragma once

#include <hwy/targets.h>

#include <cstdint>

namespace padi::test {

/// Calls `work` once under each instruction set that this processor has.
template <class Work>
void for_each_target(const Work& work) {
    struct Restore {
        ~Restore() { hwy::SetSupportedTargetsForTest(0); }
    };
    const Restore restore;
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        if (target == HWY_SSSE3) continue;  // like the last target, it has no kernels
        hwy::SetSupportedTargetsForTest(target);
        work();
    }
}

}  // namespace padi::test
