add_subdirectory(benchmark)
add_subdirectory(contracts)
add_subdirectory(templates)
add_subdirectory(normpack)
