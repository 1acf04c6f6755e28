target_sources(padi_commands PRIVATE compare.cpp)
