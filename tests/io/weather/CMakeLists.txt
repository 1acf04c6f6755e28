padi_test(weather SOURCES advice.cpp files.cpp joining.cpp properties.cpp publishers.cpp reading.cpp
          trap.cpp)
target_compile_definitions(test_weather
                           PRIVATE PADI_WEATHER_SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/samples")
