// What it costs to hand a run to another rank. Start it on two ranks. It prints one row of CSV.

#include <padi/experiment/detail/run_batch.hpp>
#include <padi/experiment/mpi.hpp>

#include <chrono>
#include <cstddef>
#include <iostream>
#include <string>
#include <thread>

namespace {

using namespace padi::experiment;

double seconds_now() {
    const auto now = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>{now}.count();
}

/// The mean time from the end of one run on rank 1 to the start of its next, in a real experiment.
double wait_between_runs(MpiCluster& cluster) {
    double ended = 0;
    detail::Batch batch;
    batch.replicates = 42;
    batch.check = [] {};
    batch.memory = [](std::size_t) { return 0U; };
    batch.name = [](std::size_t index) { return std::to_string(index); };
    batch.run = [&](std::size_t, const Run&) {
        const bool counts = cluster.rank() == 1 && ended > 0;
        Table waited{2, {counts ? seconds_now() - ended : 0, counts ? 1.0 : 0.0}};
        // Longer than a time slice, so that each run is an order of its own.
        std::this_thread::sleep_for(std::chrono::milliseconds{105});
        ended = seconds_now();
        return waited;
    };
    const Outputs runs = detail::run_batch(batch, {.cluster = &cluster});
    double seconds = 0;
    double waits = 0;
    for (std::size_t run = 0; run < runs.size(); ++run) {
        seconds += runs.at(run, 0, 0);
        waits += runs.at(run, 0, 1);
    }
    return seconds / waits;
}

/// A message there and back with no pause, which is more than rank 0 spends on its half.
double round_trip(MpiCluster& cluster) {
    constexpr int trips = 20'000;
    const std::string bytes(100, '\0');
    const double start = seconds_now();
    for (int trip = 0; trip < trips; ++trip) {
        if (cluster.rank() == 0) cluster.send(1, bytes);
        while (!cluster.receive()) std::this_thread::yield();
        if (cluster.rank() == 1) cluster.send(0, bytes);
    }
    return (seconds_now() - start) / trips;
}

}  // namespace

int main() {
    MpiCluster cluster;
    if (cluster.ranks() != 2) {
        std::cerr << "this needs two ranks\n";
        return 2;
    }
    const double wait = wait_between_runs(cluster);
    const double trip = round_trip(cluster);
    if (cluster.rank() == 0) std::cout << "wait,round_trip\n" << wait << ',' << trip << '\n';
}
