#pragma once

#include <optional>
#include <string>

namespace padi::experiment {

/// A group of processes, called ranks, that share experiments. Every rank calls the same
/// experiments in the same order, and rank 0 gets the results. Code that takes a `Cluster*` needs
/// no MPI header, so one compiled copy serves with and without MPI. Only padi derives from this
/// class: see `MpiCluster`.
class Cluster {
public:
    /// \cond
    struct Message {
        int sender = 0;
        std::string bytes{};
        bool whole = true;  ///< if not, there was no memory for more than its first bytes
    };

    Cluster() = default;
    Cluster(const Cluster&) = delete;
    Cluster& operator=(const Cluster&) = delete;
    /// \endcond

    /// Leaves the cluster. No experiment may still be using it.
    virtual ~Cluster() = default;

    /// Returns the number of this process, from 0 to `ranks()` − 1.
    virtual int rank() const = 0;

    /// Returns the number of processes in the cluster, 1 or more.
    virtual int ranks() const = 0;

    /// \cond
    // The rest is for padi alone, and may change in any release.

    /// The same number on all ranks that share a machine's memory.
    virtual int machine() const = 0;

    /// Messages from one rank to another arrive in order. Two ranks may send to each other at once.
    virtual void send(int rank, const std::string& bytes) = 0;

    /// The next message, if one has come. Does not wait.
    virtual std::optional<Message> receive() = 0;
    /// \endcond
};

}  // namespace padi::experiment
