# Adds the plugins' parsers to a target, which then calls them directly.
function(normpack_add_fuzzed_parsers target)
  find_package(EXPAT REQUIRED)
  find_package(FastFloat REQUIRED)
  find_package(nlohmann_json REQUIRED)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(zip REQUIRED IMPORTED_TARGET libzip)

  cmake_path(SET plugins NORMALIZE "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../../plugins")
  foreach(source IN ITEMS
      formats/dimacs_graph formats/pabulib_file formats/pabulib_section formats/scanner
      json_tables/json_table workbooks/archive workbooks/cell_text workbooks/merged_cells
      workbooks/ods_reader workbooks/xlsx_parts workbooks/xlsx_reader workbooks/xml)
    target_sources(${target} PRIVATE "${plugins}/${source}.cpp")
  endforeach()
  target_include_directories(${target} PRIVATE "${plugins}")
  target_link_libraries(${target} PUBLIC
    EXPAT::EXPAT FastFloat::fast_float nlohmann_json::nlohmann_json PkgConfig::zip)
endfunction()
