#pragma once

#include <padi/experiment/cluster.hpp>
#include <padi/experiment/detail/messages.hpp>

#include <mpi.h>

#include <climits>
#include <cstddef>
#include <deque>
#include <exception>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <thread>
#include <utility>
#include <vector>

namespace padi::experiment {

/// A `Cluster` of the ranks of an MPI job, or of one of its communicators. Make one on each rank,
/// and use it from the main thread. It cannot be copied. A program that uses it links `padi::mpi`.
class MpiCluster final : public Cluster {
public:
    /// Joins all ranks of the job. Unless the host program has started MPI, the cluster starts it,
    /// and ends it when it is destroyed. MPI cannot start twice, so such a cluster should last as
    /// long as the program. Throws std::logic_error if MPI has ended.
    MpiCluster() : MpiCluster{MPI_COMM_WORLD} {}

    /// Joins the ranks of a `communicator`, which the host may free afterwards. A message of more
    /// than `piece_bytes` goes in pieces, and all ranks must give the same size. Throws
    /// InvalidInput if the communicator is null or the size is below 1, and std::logic_error if MPI
    /// has ended.
    explicit MpiCluster(MPI_Comm communicator, int piece_bytes = 1 << 20) {
        if (mpi_has_ended()) throw std::logic_error{"MPI has ended, and cannot start again"};
        if (communicator == MPI_COMM_NULL)
            throw InvalidInput{"this rank is not in the communicator"};
        detail::require("piece_bytes", piece_bytes, {1, INT_MAX});
        piece_.resize(static_cast<std::size_t>(piece_bytes));
        int started = 0;
        MPI_Initialized(&started);
        owns_mpi_ = started == 0;
        int provided = 0;
        if (owns_mpi_) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);

        MPI_Comm_dup(communicator, &world_);  // keeps our messages apart from the host's
        MPI_Comm_set_errhandler(world_, MPI_ERRORS_ARE_FATAL);
        MPI_Comm_rank(world_, &rank_);
        MPI_Comm_size(world_, &ranks_);
        unfinished_.resize(static_cast<std::size_t>(ranks_));

        MPI_Comm neighbours = MPI_COMM_NULL;
        MPI_Comm_split_type(world_, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &neighbours);
        MPI_Comm_size(neighbours, &ranks_on_machine_);
        MPI_Allreduce(&rank_, &machine_, 1, MPI_INT, MPI_MIN, neighbours);
        MPI_Comm_free(&neighbours);
    }

    /// Waits for the other ranks, and ends MPI if this cluster started it. Any experiment that the
    /// others begin meanwhile fails rather than hangs.
    ~MpiCluster() override {
        if (mpi_has_ended()) return;  // by the host, which has then waited for the others
        detail::wait_for_all(*this, detail::Phase::gone, {});
        MPI_Comm_free(&world_);
        if (owns_mpi_) MPI_Finalize();
    }

    /// Calls `work()`, and waits until every rank has done so. If `work` throws on any rank, one
    /// exception comes out, on rank 0 alone. Wrap the whole program in it, so that an error is
    /// reported once.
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

    /// Returns the number of this process in the communicator, from 0.
    int rank() const override { return rank_; }

    /// Returns the number of processes in the communicator.
    int ranks() const override { return ranks_; }

    /// \cond
    int machine() const override { return machine_; }
    /// \endcond

    /// Returns how many of the cluster's ranks share this machine, this one included.
    int ranks_on_machine() const { return ranks_on_machine_; }

    /// \cond
    void send(int rank, const std::string& bytes) override {
        std::string_view rest = bytes;
        for (; rest.size() > piece_.size(); rest.remove_prefix(piece_.size()))
            send_piece(rank, rest.substr(0, piece_.size()), more_follows);
        send_piece(rank, rest, last_piece);
    }

    std::optional<Message> receive() override {
        // Open MPI's probe may only fetch a message, and leave the next probe to see it.
        for (int attempt = 0; attempt < 2 && inbox_.empty(); ++attempt) collect();
        if (inbox_.empty()) return std::nullopt;
        Message message = std::move(inbox_.front());
        inbox_.pop_front();
        return message;
    }
    /// \endcond

private:
    enum Tag : int { last_piece, more_follows };

    static bool mpi_has_ended() {
        int ended = 0;
        MPI_Finalized(&ended);
        return ended != 0;
    }

    void send_piece(int rank, std::string_view piece, Tag tag) {
        MPI_Request request = MPI_REQUEST_NULL;
        MPI_Isend(piece.data(), static_cast<int>(piece.size()), MPI_BYTE, rank, tag, world_,
                  &request);
        for (int sent = 0;; std::this_thread::yield()) {
            MPI_Test(&request, &sent, MPI_STATUS_IGNORE);
            if (sent != 0) return;
            collect();  // the other rank may be waiting in its own send
        }
    }

    static void append(std::string_view piece, Message& message) {
        try {
            if (message.whole) message.bytes += piece;
        } catch (const std::bad_alloc&) {
            constexpr std::size_t without_allocation = 15;
            std::string start{
                std::string_view{message.bytes.empty() ? piece : message.bytes}.substr(
                    0, without_allocation)};
            message.bytes.swap(start);
            message.whole = false;
        }
    }

    /// Takes in pieces until a message is whole, or no more have come.
    void collect() {
        MPI_Status status;
        for (int found = 0;
             MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, world_, &found, &status), found != 0;) {
            int size = 0;
            MPI_Get_count(&status, MPI_BYTE, &size);
            const int sender = status.MPI_SOURCE;
            MPI_Recv(piece_.data(), size, MPI_BYTE, sender, status.MPI_TAG, world_,
                     MPI_STATUS_IGNORE);
            Message& message = unfinished_[static_cast<std::size_t>(sender)];
            message.sender = sender;
            append({piece_.data(), static_cast<std::size_t>(size)}, message);
            if (status.MPI_TAG == last_piece) return inbox_.push_back(std::exchange(message, {}));
        }
    }

    std::string piece_;  // is always there, so that no sender waits on a rank that is out of memory
    MPI_Comm world_ = MPI_COMM_NULL;
    bool owns_mpi_ = false;
    int rank_ = 0;
    int ranks_ = 1;
    int machine_ = 0;
    int ranks_on_machine_ = 1;
    std::vector<Message> unfinished_;  // by sender
    std::deque<Message> inbox_;
};

}  // namespace padi::experiment
