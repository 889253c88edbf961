# What `normpack new-plugin` writes: project.cmake, each kind's folder, and python/. The command
# carries them as text, so it needs no files.
file(GLOB files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
  project.cmake */plugin.cpp */example.yaml */items.txt python/*.py)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
set(entries "")
foreach(file IN LISTS files)
  file(READ "${file}" text)
  string(APPEND entries "      {\"${file}\", R\"template(${text})template\"},\n")
endforeach()
configure_file(templates.cpp.in templates.cpp @ONLY)

add_library(normpack_templates OBJECT "${CMAKE_CURRENT_BINARY_DIR}/templates.cpp")
target_include_directories(normpack_templates PUBLIC .)
normpack_optimise_lightly(normpack_templates)

if(BUILD_TESTING)
  # Never built: it gives clang-tidy and editors the flags. tests/install builds the real projects.
  file(GLOB sources CONFIGURE_DEPENDS */plugin.cpp)
  add_library(normpack_template_sources OBJECT EXCLUDE_FROM_ALL ${sources})
  target_link_libraries(normpack_template_sources PRIVATE normpack_framework)
endif()
