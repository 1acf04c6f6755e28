target_sources(padi_commands PRIVATE farm.cpp farm_report.cpp seabass_run.cpp seabass_subject.cpp)
