find_package(fmt REQUIRED)

normpack_add_plugin(formats
  cliques.cpp dimacs.cpp dimacs_graph.cpp orlib_gap.cpp orlib_mknap.cpp orlib_pmed.cpp
  pabulib.cpp pabulib_file.cpp pabulib_section.cpp pisinger.cpp plugin.cpp reader.cpp scanner.cpp)
target_link_libraries(normpack_formats PRIVATE fmt::fmt normpack_reward_terms)
