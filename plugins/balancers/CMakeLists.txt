normpack_add_plugin(balancers
  balancers.cpp judge.cpp lower_bounds.cpp placement.cpp rounded_search.cpp)
