padi_test(seabass SOURCES samplers.cpp recruitment.cpp simulators.cpp)
