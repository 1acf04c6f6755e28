#include <padi/dispersal/radial.hpp>

#include <doctest/doctest.h>

#include <cstdint>
#include <vector>

namespace padi::test {

TEST_CASE_TEMPLATE("jumps made many at a time are those made singly", Distance, Gaussian,
                   Exponential, Cauchy) {
    Stream sizes{{.seed = 41}};
    for (const double scale : {1e-9, 0.02, 0.15, 1.0, 4.0, 1e6}) {
        for (const Wind wind : {Wind{}, Wind{45, 0.8}, Wind{-200, 30}, Wind{90, 1e4}}) {
            INFO("scale ", scale, ", concentration ", wind.concentration);
            const Radial kernel{Distance{scale}, wind};
            const Field field =
                wind.towards < 0 ? Field{.plant_spacing = 0.3, .row_spacing = 0.01} : Field{};
            Stream singly{{.seed = 42}};
            Stream together = singly;
            for (int batch = 0; batch < 400; ++batch) {
                std::vector<Position> places(sizes.below(300), Position{batch, -7});
                std::vector<Position> expected = places;
                for (Position& place : expected) place = kernel.destination(place, field, singly);
                aim_all(kernel, detail::Movers{places}, field, together);
                REQUIRE((places == expected));
            }
            CHECK(singly() == together());
        }
    }
}

}  // namespace padi::test
