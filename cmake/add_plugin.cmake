# normpack_add_plugin(NAME SOURCE...) adds the target normpack_NAME, which builds
# plugins/libnormpack_NAME.so in the project's build folder.
function(normpack_add_plugin name)
  get_target_property(framework normpack::framework ALIASED_TARGET)
  if(framework) # among normpack's sources, that name would wait for the standard plugins
    set(framework normpack_framework)
  else()
    set(framework normpack::framework)
  endif()
  add_library(normpack_${name} MODULE ${ARGN})
  target_link_libraries(normpack_${name} PRIVATE ${framework})
  set_target_properties(normpack_${name} PROPERTIES
    # Otherwise two plugins with a class of one name would share its static variables.
    CXX_VISIBILITY_PRESET hidden
    # The expression keeps a multi-configuration generator from adding a folder.
    LIBRARY_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/plugins>")
endfunction()
