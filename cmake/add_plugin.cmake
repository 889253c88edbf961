# normpack_add_plugin(NAME SOURCE...) adds the target normpack_NAME, which builds
# plugins/libnormpack_NAME.so in the project's build folder.
function(normpack_add_plugin name)
  add_library(normpack_${name} MODULE ${ARGN})
  if(TARGET normpack_framework)
    # Among normpack's sources, normpack::framework waits for the standard plugins.
    target_link_libraries(normpack_${name} PRIVATE normpack_framework)
  else()
    target_link_libraries(normpack_${name} PRIVATE normpack::framework)
  endif()
  # The expression keeps a multi-configuration generator from adding a folder.
  set_target_properties(normpack_${name} PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/plugins>")
endfunction()
