normpack_add_plugin(balancers
  algorithms.cpp balancers.cpp judge.cpp lower_bounds.cpp placement.cpp rounded_search.cpp)
