#include <padi/experiment/detail/dealer.hpp>

#include <doctest/doctest.h>

#include <map>
#include <string>

namespace padi::experiment::detail {
namespace {

Dealer dealer_of(const std::vector<std::uint64_t>& needs, std::size_t replicates,
                 const std::vector<Offer>& offers) {
    Batch batch;
    batch.replicates = replicates;
    batch.name = [](std::size_t index) { return join("run ", index); };
    return {batch, needs, offers, std::vector<bool>(needs.size() * replicates)};
}

/// Each order as rank:run×threads.
std::string text_of(const std::vector<Order>& orders) {
    std::string text;
    for (const Order& order : orders)
        text += join(order.rank, ":", order.first, "x", order.threads, " ");
    return text;
}

TEST_CASE("few runs are spread over the ranks and take all their cores") {
    CHECK(text_of(dealer_of({0}, 1, {{4, 0, 0}}).deal(1)) == "0:0x4 ");
    CHECK(text_of(dealer_of({0}, 3, {{5, 0, 0}, {4, 1, 0}}).deal(3)) == "0:0x3 0:1x2 1:2x4 ");
}

TEST_CASE("ranks on one machine share its memory, and other machines have their own") {
    CHECK(text_of(dealer_of({60}, 9, {{2, 0, 100}, {2, 0, 100}}).deal(9)) == "0:0x2 ");
    CHECK(text_of(dealer_of({60}, 9, {{2, 0, 100}, {2, 1, 100}}).deal(9)) == "0:0x2 1:1x2 ");
    CHECK(text_of(dealer_of({60}, 9, {{2, 0, 50}, {2, 1, 100}}).deal(9)) == "1:0x2 ");
    CHECK_THROWS_AS(dealer_of({10, 60}, 1, {{2, 0, 50}, {2, 0, 100}}), InvalidInput);
}

TEST_CASE("a large run waits for room, and is not overtaken") {
    Dealer dealer = dealer_of({10, 100, 10}, 1, {{2, 0, 100}});
    auto orders = dealer.deal(3);
    REQUIRE(text_of(orders) == "0:0x2 ");
    dealer.settle({.order = orders[0], .tables = {Table{}}});
    CHECK(text_of(dealer.deal(3)) == "0:1x2 ");
}

TEST_CASE("the paper's 41 uneven sets keep 256 ranks busy, and each run is done once") {
    // Simulated time, in slices. The first sets are so cheap that orders grow long, and must then
    // be handed back.
    constexpr std::size_t replicates = 128;
    constexpr std::size_t runs = 41 * replicates;
    const auto cost = [](std::size_t run) {
        const std::size_t set = run / replicates;
        return set < 8 ? 0.01 : static_cast<double>(1 + set * 7 % 5);
    };
    Dealer dealer = dealer_of(std::vector<std::uint64_t>(41), replicates, std::vector<Offer>(256));
    std::vector<int> times_done(runs);
    std::multimap<double, Report> under_way;
    double now = 0;
    double work = 0;
    while (true) {
        for (const Order& order : dealer.deal(runs)) {
            Report report{order};
            double spent = 0;
            for (std::size_t run = order.first; run < order.first + order.count && !report.full;
                 ++run) {
                ++times_done[run];
                spent += cost(run);
                report.tables.emplace_back();
                report.full = spent >= 1;
            }
            work += spent;
            under_way.emplace(now + spent, report);
        }
        if (under_way.empty()) break;
        now = under_way.begin()->first;
        dealer.settle(under_way.extract(under_way.begin()).mapped());
    }
    CHECK(dealer.idle());
    CHECK(times_done == std::vector<int>(runs, 1));
    CHECK(now <= work / 256 + 5 + 1);  // Graham's bound: an even share and the longest order
}

}  // namespace
}  // namespace padi::experiment::detail
