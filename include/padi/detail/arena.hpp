#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <map>
#include <memory>
#include <mutex>
#include <new>
#include <set>
#include <utility>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace padi::detail {

/// Memory for one simulation's arrays, cut from large chunks that are advised as huge pages.
///
/// A tile's arrays are far smaller than a huge page, and on ordinary pages the faults of touching
/// them first cost as much as the model itself. Blocks are handed out by best fit and merged when
/// given back, so one tile grows into the room that its neighbours left. Chunks are kept until the
/// arena ends. Small arrays and small runs stay on the heap. Safe to use from several threads.
class Arena {
public:
    [[gnu::noinline]] void* allocate(std::size_t bytes) {
        if (bytes < least_block) return ::operator new(bytes);
        const std::scoped_lock lock{mutex_};
        if (from_heap_ + bytes <= heap_allowance) {
            from_heap_ += bytes;
            return ::operator new(bytes);
        }
        bytes = round_up(bytes, cache_line);
        if (by_size_.empty() || by_size_.rbegin()->first < bytes) add_chunk(bytes);
        const auto [size, block] = *by_size_.lower_bound({bytes, nullptr});
        take(block, size);
        if (size > bytes) give(block + bytes, size - bytes);
        return block;
    }

    [[gnu::noinline]] void deallocate(void* memory, std::size_t bytes) noexcept {
        if (bytes >= least_block) {
            const std::scoped_lock lock{mutex_};
            auto* block = static_cast<std::byte*>(memory);
            // The first chunk that ends after the block.
            const auto chunk = chunks_.upper_bound(block);
            if (chunk != chunks_.end() && !std::less{}(block, chunk->second.get())) {
                merge(block, round_up(bytes, cache_line));
                return;
            }
        }
        ::operator delete(memory);
    }

private:
    static constexpr std::size_t cache_line = 64;
    static constexpr std::size_t huge_page = std::size_t{2} << 20;
    static constexpr std::size_t least_block = 512;
    static constexpr std::size_t least_chunk = 16 * huge_page;
    static constexpr std::size_t heap_allowance = huge_page / 8;

    struct FreeChunk {
        void operator()(std::byte* chunk) const {
            ::operator delete (chunk, std::align_val_t{huge_page});
        }
    };

    static std::size_t round_up(std::size_t bytes, std::size_t unit) {
        return (bytes + unit - 1) / unit * unit;
    }

    void add_chunk(std::size_t bytes) {
        const std::size_t size = std::max(least_chunk, round_up(bytes + cache_line, huge_page));
        std::unique_ptr<std::byte, FreeChunk> chunk{
            static_cast<std::byte*>(::operator new (size, std::align_val_t{huge_page}))};
        std::byte* start = chunk.get();
#ifdef MADV_HUGEPAGE
        madvise(start, size, MADV_HUGEPAGE);  // if the advice is refused, ordinary pages serve
#endif
        chunks_.emplace(start + size, std::move(chunk));
        give(start, size - cache_line);  // the gap keeps blocks of two chunks from merging
    }

    void merge(std::byte* block, std::size_t size) noexcept {
        if (const auto after = by_address_.find(block + size); after != by_address_.end()) {
            size += after->second;
            take(after->first, after->second);
        }
        if (const auto next = by_address_.lower_bound(block); next != by_address_.begin()) {
            const auto [before, before_size] = *std::prev(next);
            if (before + before_size == block) {
                take(before, before_size);
                block = before;
                size += before_size;
            }
        }
        try {
            give(block, size);
        } catch (const std::bad_alloc&) {
            by_address_.erase(block);  // there is no memory to record the block, so it stays unused
        }
    }

    void give(std::byte* block, std::size_t size) {
        by_address_.emplace(block, size);
        by_size_.emplace(size, block);
    }

    void take(std::byte* block, std::size_t size) {
        by_size_.erase({size, block});
        by_address_.erase(block);
    }

    std::mutex mutex_;
    std::size_t from_heap_ = 0;
    std::map<std::byte*, std::unique_ptr<std::byte, FreeChunk>> chunks_;  // keyed by end address
    std::map<std::byte*, std::size_t> by_address_;          // the free blocks, by address
    std::set<std::pair<std::size_t, std::byte*>> by_size_;  // the free blocks, by size
};

}  // namespace padi::detail
