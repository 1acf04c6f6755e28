target_sources(padi_commands PRIVATE compare.cpp table.cpp trial.cpp)
