#include "support/scratch_folder.hpp"

#include <padi/machine/resources.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <cstdlib>

namespace padi::machine {

TEST_CASE("a quota of version 2 is the least of a group and those above it") {
    unsetenv("OMP_NUM_THREADS");
    const test::ScratchFolder root;
    root.put("proc/self/cgroup", "0::/jobs/7\n");
    root.put("sys/fs/cgroup/jobs/7/cpu.max", "max 100000\n");
    CHECK(std::isinf(detail::cpu_quota(root.path)));
    CHECK(usable_cores(1, root.path) == allowed_cores());
    root.put("sys/fs/cgroup/jobs/cpu.max", "150000 100000\n");
    CHECK(detail::cpu_quota(root.path) == 1.5);
    CHECK(usable_cores(1, root.path) == std::min(2, allowed_cores()));
    CHECK(usable_cores(2, root.path) == 1);
    root.put("sys/fs/cgroup/cpu.max", "20000 100000\n");
    CHECK(usable_cores(1, root.path) == 1);
}

TEST_CASE("a quota of version 1 is found at the top of a container's mount") {
    const test::ScratchFolder root;
    root.put("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/ab:cd\n0::/\n");
    root.put("sys/fs/cgroup/cpu/cpu.cfs_period_us", "50000\n");
    root.put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    CHECK(std::isinf(detail::cpu_quota(root.path)));
    root.put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "100000\n");
    CHECK(detail::cpu_quota(root.path) == 2);
}

TEST_CASE("a group's cached files count as free, whether active or not") {
    const test::ScratchFolder root;
    root.put("proc/meminfo", "MemTotal: 9000000 kB\nMemAvailable: 1000000 kB\n");
    SUBCASE("version 2") {
        root.put("proc/self/cgroup", "0::/job\n");
        root.put("sys/fs/cgroup/job/memory.max", "100000000\n");
        root.put("sys/fs/cgroup/job/memory.current", "95000000\n");
        root.put("sys/fs/cgroup/job/memory.stat",
                 "anon 5\ninactive_file 10000000\nactive_file 60000000\n");
        root.put("sys/fs/cgroup/memory.max", "max\n");
    }
    SUBCASE("version 1") {
        root.put("proc/self/cgroup", "3:memory:/job\n");
        root.put("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "100000000\n");
        root.put("sys/fs/cgroup/memory/job/memory.usage_in_bytes", "95000000\n");
        root.put("sys/fs/cgroup/memory/job/memory.stat",
                 "active_file 1\ntotal_inactive_file 10000000\ntotal_active_file 60000000\n");
    }
    CHECK(free_memory(1, root.path) == 75e6);

    // A user's own figure overrides what the group seems to have left, and never its limit. The
    // process's own size may change a little between the calls.
    const auto extra = [&](double planned) {
        return safe_data_size(1, planned, root.path) - safe_data_size(1, 0, root.path);
    };
    CHECK(std::abs(extra(10e6)) < 3e6);
    CHECK(std::abs(extra(90e6) - (1.03 * 90e6 - 0.97 * 75e6)) < 3e6);
    CHECK(std::abs(extra(1e12) - 0.97 * 25e6) < 3e6);
}

}  // namespace padi::machine
