padi_test(weather SOURCES reading.cpp properties.cpp files.cpp)
