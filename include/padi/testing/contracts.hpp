#pragma once

#include <padi/detail/text.hpp>
#include <padi/dispersal/concept.hpp>
#include <padi/plants/concept.hpp>
#include <padi/random/stream.hpp>
#include <padi/storage/concept.hpp>

#include <algorithm>
#include <cstdint>
#include <exception>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

// Checks of a policy against the rules of docs/policies.md that its concept cannot see. Each gives
// a sentence with the first rule that is broken, or nothing. They need no test framework.
namespace padi::testing {
namespace detail {

struct BrokenRule {
    std::string rule;
};

inline void require(bool holds, const char* rule) {
    if (!holds) throw BrokenRule{rule};  // NOLINT(misc-throw-by-value-catch-by-reference)
}

template <class Check>
std::optional<std::string> first_broken_rule(const Check& check) {
    try {
        check();
        return std::nullopt;
    } catch (const BrokenRule& broken) {
        return broken.rule;
    } catch (const std::exception& failure) {
        return padi::detail::join("It must not throw in ordinary use, and it threw: ",
                                  failure.what());
    }
}

inline AphidRecord any_record(Stream& stream) {
    const bool extreme = stream.below(10) == 0;
    return {static_cast<float>(stream.uniform()), extreme ? 0xFFFFFF : stream.below(1U << 24),
            static_cast<Stage>(stream.below(4)), static_cast<Virus>(stream.below(3)),
            static_cast<std::uint8_t>(stream.below(16))};
}

/// Says where two lists of aphids first differ.
inline std::string difference(const std::vector<AphidRecord>& held,
                              const std::vector<AphidRecord>& expected) {
    using padi::detail::join;
    if (held.size() != expected.size())
        return join("for_each showed ", held.size(), " aphids, and should have shown ",
                    expected.size(), ".");
    const auto [got, wanted] = std::ranges::mismatch(held, expected);
    const char* member = got->age != wanted->age       ? "age"
                         : got->plant != wanted->plant ? "plant"
                         : got->stage != wanted->stage ? "stage"
                         : got->virus != wanted->virus ? "virus"
                                                       : "incubation";
    return join("Of ", held.size(), " aphids, the one at index ", got - held.begin(),
                " had another ", member, ".");
}

template <class Storage>
void require_contents(const Storage& layout, const std::vector<AphidRecord>& expected,
                      const char* rule) {
    std::vector<AphidRecord> held;
    layout.for_each([&](const AphidRecord& aphid) { held.push_back(aphid); });
    if (held != expected) {
        const bool reordered = std::ranges::is_permutation(held, expected);
        throw BrokenRule{
            // NOLINT(misc-throw-by-value-catch-by-reference)
            padi::detail::join(reordered ? "Order is part of the result: aphids must stay in the "
                                           "order in which they were added."
                                         : rule,
                               " ", difference(held, expected))};
    }
    require(layout.size() == held.size(),
            "size() must be the number of aphids that for_each shows.");
}

inline constexpr const char* rule_of_push_back =
    "for_each must give back each aphid that push_back was given, to the last bit of every member.";
inline constexpr const char* rule_of_sweep =
    "sweep must keep the changed aphid if the callback returns true, and remove it otherwise.";

/// A layout with blocks may fail only where its aphids just fill one. So this brings a layout to
/// exactly `count` aphids, first by additions and then by a sweep, and goes on from there.
template <class Storage>
void check_at_size(std::size_t count, Stream& stream) {
    Storage layout;
    std::vector<AphidRecord> expected;
    const auto add = [&](std::size_t aphids) {
        while (aphids-- > 0) layout.push_back(expected.emplace_back(any_record(stream)));
        require_contents(layout, expected, rule_of_push_back);
    };
    add(count);
    for (const std::size_t extra : {std::size_t{0}, count + 1, std::size_t{1}}) {
        add(extra);
        std::size_t seen = 0;
        layout.sweep([&](AphidRecord&) { return seen++ >= extra; });
        expected.erase(expected.begin(), expected.end() - static_cast<std::ptrdiff_t>(count));
        require_contents(layout, expected, rule_of_sweep);
    }
}

template <class Storage>
void check_at_many_sizes(Stream& stream) {
    for (std::size_t count = 1; count <= 1024; ++count) check_at_size<Storage>(count, stream);
    for (const std::size_t count : {2000U, 2048U, 4096U, 5000U, 8192U, 10'000U, 16'384U})
        check_at_size<Storage>(count, stream);
}

/// `due` has the day on which each bitten plant is infected, of fewer than 352.
template <class State>
void pass_a_day(State& state, const std::map<std::uint32_t, int>& due, int day) {
    std::vector<std::uint32_t> ripe;
    std::vector<std::pair<std::uint32_t, int>> bitten;
    std::vector<std::uint32_t> bits(11);
    for (const auto& [plant, when] : due) {
        if (when == day) ripe.push_back(plant);
        if (when <= day) bits[plant / 32] |= 1U << plant % 32;
        bitten.emplace_back(plant, std::max(0, when - day));
    }
    State copy = state;
    require(state.ripen() == ripe,
            "ripen must return the plants whose days have run out, in rising order.");
    require(copy.ripen() == ripe,
            "A copy must have the same future, and share nothing with its source.");

    std::vector<std::pair<std::uint32_t, int>> shown;
    state.for_each_bitten([&](std::uint32_t plant, int left) { shown.emplace_back(plant, left); });
    require(shown == bitten,
            "for_each_bitten must show each bitten plant with its days left, in rising "
            "order.");
    std::vector<std::uint32_t> copied(11, 0xFFFFFFFF);
    state.copy_infected(copied);
    require(copied == bits,
            "copy_infected must overwrite every word, with a bit for each infected plant.");
}

}  // namespace detail

/// Checks a layout against the rules that `AphidStorage` cannot see, by holding it against a
/// std::vector through random births, changes, deaths and copies, and at every size up to 1,024.
/// Returns the first rule that is broken with the evidence, or nothing if all are kept. A
/// std::exception from the layout counts as a broken rule.
template <AphidStorage Storage>
std::optional<std::string> check_layout() {
    return detail::first_broken_rule([] {
        Stream stream{{.seed = 5}};
        Storage layout;
        std::vector<AphidRecord> expected;
        detail::require_contents(layout, expected, "A new layout must be empty.");
        for (std::uint32_t round = 0; round < 200; ++round) {
            for (std::uint32_t added = stream.below(round % 50 == 49 ? 5000 : 40); added > 0;
                 --added) {
                layout.push_back(expected.emplace_back(detail::any_record(stream)));
            }
            detail::require_contents(layout, expected, detail::rule_of_push_back);
            if constexpr (requires { layout.reserve(expected.size()); }) {
                layout.reserve(stream.below(200));
                detail::require_contents(layout, expected, "reserve must keep the aphids.");
            }

            const std::uint32_t kept_of_four = round % 5;  // from none to all
            std::vector<AphidRecord> seen;
            std::vector<AphidRecord> kept;
            layout.sweep([&](AphidRecord& aphid) {
                seen.push_back(aphid);
                if (stream.below(4) >= kept_of_four) return false;
                aphid = kept.emplace_back(detail::any_record(stream));
                return true;
            });
            detail::require(seen == expected, "sweep must show each aphid once, in order.");
            expected = kept;
            detail::require_contents(layout, expected, detail::rule_of_sweep);

            Storage copy = layout;
            layout.push_back(detail::any_record(stream));
            if (round % 2 == 0) {
                layout = copy;
            } else {
                layout = std::move(copy);
            }
            detail::require_contents(layout, expected,
                                     "A copy or a move must hold the same aphids, and a copy must "
                                     "share nothing with its source.");
        }
        detail::check_at_many_sizes<Storage>(stream);
    });
}

/// Checks a plant state against the rules that `PlantState` cannot see, by holding it against a
/// list of the days on which plants are due. Returns a sentence with the first rule that is broken,
/// or nothing if all are kept. A std::exception from the state counts as a broken rule.
template <PlantState State>
std::optional<std::string> check_plant_state() {
    using detail::require;
    return detail::first_broken_rule([] {
        constexpr std::uint32_t plants = 333;
        for (const std::uint32_t period : {1U, 4U, 365U}) {
            Stream stream{{.seed = period}};
            State state(plants, static_cast<int>(period));
            std::map<std::uint32_t, int> due;
            for (int day = 0; day < 400; ++day) {
                detail::pass_a_day(state, due, day);
                for (int bite = 0; bite < 3; ++bite) {
                    const std::uint32_t plant = stream.below(plants);
                    require(state.bitten(plant) == due.contains(plant),
                            "bitten must say whether a plant is incubating or infected.");
                    require(state.infected(plant) == (due.contains(plant) && due[plant] <= day),
                            "infected must say whether a plant's incubation has ended.");
                    if (due.contains(plant)) continue;
                    const auto days = static_cast<int>(1 + stream.below(period));
                    state.incubate(plant, days);
                    due[plant] = day + days;
                }
            }
        }
    });
}

/// Checks that the destinations of `kernel`, and of a copy, depend on their arguments alone, on
/// fields of several shapes. Returns a sentence with the first rule that is broken, or nothing if
/// all are kept. A std::exception from the kernel counts as a broken rule. The check cannot see a
/// race between threads.
template <DispersalKernel Kernel>
std::optional<std::string> check_kernel(const Kernel& kernel) {
    return detail::first_broken_rule([&] {
        const Kernel copy = kernel;  // NOLINT(performance-unnecessary-copy-initialization)
        for (const Field& field :
             {Field{.width = 1, .height = 1}, Field{.width = 3, .height = 700}, Field{}}) {
            const auto jumps = [&](const Kernel& chosen) {
                Stream stream{{.seed = 6}};
                std::vector<std::pair<std::int64_t, std::int64_t>> targets;
                for (std::int64_t move = 0; move < 2000; ++move) {
                    const Position to = chosen.destination(
                        {move % field.width, move * 7 % field.height}, field, stream);
                    targets.emplace_back(to.x, to.y);
                }
                return targets;
            };
            const auto first = jumps(kernel);
            detail::require(
                jumps(kernel) == first,
                "destination must take all chance from the stream, and change no state.");
            detail::require(jumps(copy) == first, "A copy must send aphids where its source does.");
        }
    });
}

}  // namespace padi::testing
