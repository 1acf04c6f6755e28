#pragma once

#include <padi/experiment/cluster.hpp>
#include <padi/experiment/detail/messages.hpp>

#include <mpi.h>

#include <climits>
#include <cstddef>
#include <deque>
#include <exception>
#include <optional>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>

namespace padi::experiment {

/// All the ranks of an MPI job. Make one on each rank, and use it from the main thread. It starts
/// and ends MPI, unless the host program has started it already. MPI cannot start twice, so one
/// that starts it should last as long as the program.
class MpiCluster final : public Cluster {
public:
    MpiCluster() {
        if (mpi_has_ended()) throw std::logic_error{"MPI has ended, and cannot start again"};
        int started = 0;
        MPI_Initialized(&started);
        owns_mpi_ = started == 0;
        int provided = 0;
        if (owns_mpi_) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);

        MPI_Comm_dup(MPI_COMM_WORLD, &world_);  // keeps our messages apart from the host's
        MPI_Comm_set_errhandler(world_, MPI_ERRORS_ARE_FATAL);
        MPI_Comm_rank(world_, &rank_);
        MPI_Comm_size(world_, &ranks_);

        MPI_Comm neighbours = MPI_COMM_NULL;
        MPI_Comm_split_type(world_, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &neighbours);
        MPI_Comm_size(neighbours, &ranks_on_machine_);
        MPI_Allreduce(&rank_, &machine_, 1, MPI_INT, MPI_MIN, neighbours);
        MPI_Comm_free(&neighbours);
    }

    /// Waits for the other ranks. Any experiment that they begin meanwhile fails rather than hangs.
    ~MpiCluster() override {
        if (mpi_has_ended()) return;  // by the host, which has then waited for the others
        detail::wait_for_all(*this, detail::Phase::gone, {});
        MPI_Comm_free(&world_);
        if (owns_mpi_) MPI_Finalize();
    }

    /// Calls `work` and waits for every rank to do so. If it throws on any of them, one exception
    /// comes out, on rank 0 alone. Wrap the whole program in it, and an error is reported once.
    template <class Work>
    void together(const Work& work) {
        std::exception_ptr own;
        detail::Failure failure;
        try {
            work();
        } catch (...) {
            own = std::current_exception();
            failure = detail::current_failure();
        }
        failure = detail::wait_for_all(*this, detail::Phase::finished, failure);
        if (rank_ != 0) return;
        if (own) std::rethrow_exception(own);
        failure.raise_if_any();
    }

    int rank() const override { return rank_; }
    int ranks() const override { return ranks_; }
    int machine() const override { return machine_; }

    /// How many ranks share this machine's cores, this one included.
    int ranks_on_machine() const { return ranks_on_machine_; }

    void send(int rank, const std::string& bytes) override {
        if (bytes.size() > INT_MAX) throw std::length_error{"a run's table is over 2 GB"};
        MPI_Request request = MPI_REQUEST_NULL;
        MPI_Isend(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, 0, world_,
                  &request);
        for (int sent = 0;; std::this_thread::yield()) {
            MPI_Test(&request, &sent, MPI_STATUS_IGNORE);
            if (sent != 0) return;
            collect();  // the other rank may be waiting in its own send
        }
    }

    std::optional<Message> receive() override {
        // Open MPI's probe may only fetch a message, and leave the next probe to see it.
        for (int attempt = 0; attempt < 2 && inbox_.empty(); ++attempt) collect();
        if (inbox_.empty()) return std::nullopt;
        Message message = std::move(inbox_.front());
        inbox_.pop_front();
        return message;
    }

private:
    static bool mpi_has_ended() {
        int ended = 0;
        MPI_Finalized(&ended);
        return ended != 0;
    }

    void collect() {
        int found = 0;
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, 0, world_, &found, &status);
        if (found == 0) return;
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        std::string bytes(static_cast<std::size_t>(size), '\0');
        MPI_Recv(bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, 0, world_, MPI_STATUS_IGNORE);
        inbox_.push_back({status.MPI_SOURCE, std::move(bytes)});
    }

    MPI_Comm world_ = MPI_COMM_NULL;
    bool owns_mpi_ = false;
    int rank_ = 0;
    int ranks_ = 1;
    int machine_ = 0;
    int ranks_on_machine_ = 1;
    std::deque<Message> inbox_;
};

}  // namespace padi::experiment
