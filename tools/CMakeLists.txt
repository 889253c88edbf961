add_subdirectory(templates)
add_subdirectory(normpack)
