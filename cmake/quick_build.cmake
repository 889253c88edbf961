# What keeps a cold build short: a precompiled header, one unit for the sources of a folder, and
# little optimisation where speed does not matter.

# Compiles about as soon as -O0 does, and runs several times faster.
set(light_optimisation "$<$<CONFIG:Release,RelWithDebInfo>:-Og>")

# For targets whose time goes into the library that they call.
function(normpack_optimise_lightly)
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} PRIVATE "${light_optimisation}")
    set_target_properties(${target} PROPERTIES NORMPACK_LIGHT ON)
  endforeach()
endfunction()

# Only standard headers, so that no edit makes it stale.
function(normpack_add_precompiled_header target)
  set(headers algorithm array atomic bit charconv chrono cmath cstddef cstdint deque filesystem
    functional limits map memory mutex numeric optional queue random set span sstream stdexcept
    string string_view thread tuple unordered_map utility vector)
  list(TRANSFORM headers REPLACE ".+" "<\\0>")
  file(CONFIGURE OUTPUT empty.cpp CONTENT "")
  add_library(${target} OBJECT EXCLUDE_FROM_ALL "${CMAKE_CURRENT_BINARY_DIR}/empty.cpp")
  target_precompile_headers(${target} PRIVATE ${headers})
endfunction()

# A large folder is cut into several units, so that an edit still rebuilds in seconds.
function(normpack_compile_by_folder target)
  set(most_sources 8)
  get_target_property(directory ${target} SOURCE_DIR)
  get_target_property(sources ${target} SOURCES)
  set(folders "")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY "${directory}")
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY "${directory}")
    string(MAKE_C_IDENTIFIER "${folder}" folder)
    list(APPEND folders ${folder})
    list(APPEND sources_in_${folder} "${source}")
  endforeach()
  list(REMOVE_DUPLICATES folders)

  foreach(folder IN LISTS folders)
    list(LENGTH sources_in_${folder} count)
    math(EXPR units "(${count} + ${most_sources} - 1) / ${most_sources}")
    set(position 0)
    foreach(source IN LISTS sources_in_${folder})
      math(EXPR unit "${position} * ${units} / ${count}")
      math(EXPR position "${position} + 1")
      if(count GREATER 1)
        set_source_files_properties("${source}" DIRECTORY "${directory}"
          PROPERTIES UNITY_GROUP ${folder}_${unit})
      endif()
    endforeach()
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

function(normpack_quicken_directory directory)
  get_property(targets DIRECTORY "${directory}" PROPERTY BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(sources ${target} SOURCES)
    if(NOT sources OR target MATCHES "^normpack_precompiled")
      continue()
    endif()
    normpack_compile_by_folder(${target})
    get_target_property(is_light ${target} NORMPACK_LIGHT)
    get_target_property(has_own_flags ${target} DISABLE_PRECOMPILE_HEADERS)
    if(has_own_flags)
      continue()
    elseif(is_light)
      target_precompile_headers(${target} REUSE_FROM normpack_precompiled_light)
    else()
      target_precompile_headers(${target} REUSE_FROM normpack_precompiled)
    endif()
  endforeach()
  get_property(subdirectories DIRECTORY "${directory}" PROPERTY SUBDIRECTORIES)
  foreach(subdirectory IN LISTS subdirectories)
    normpack_quicken_directory("${subdirectory}")
  endforeach()
endfunction()

# Call it once every target exists. One whose flags change the standard headers must set
# DISABLE_PRECOMPILE_HEADERS.
function(normpack_quicken_targets)
  normpack_add_precompiled_header(normpack_precompiled)
  normpack_add_precompiled_header(normpack_precompiled_light)
  normpack_optimise_lightly(normpack_precompiled_light)
  normpack_quicken_directory("${PROJECT_SOURCE_DIR}")
endfunction()
