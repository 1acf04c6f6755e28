target_sources(padi_commands PRIVATE experiments.cpp)
