target_sources(padi_commands PRIVATE seabass_run.cpp)
