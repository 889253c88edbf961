find_package(fmt REQUIRED)
find_package(nanoflann REQUIRED)

# For other plugins too, whose problem types bring a reward.
add_library(normpack_reward_terms STATIC term_reward.cpp)
target_include_directories(normpack_reward_terms INTERFACE "${PROJECT_SOURCE_DIR}/plugins")
target_link_libraries(normpack_reward_terms PRIVATE normpack_framework)
set_target_properties(normpack_reward_terms PROPERTIES CXX_VISIBILITY_PRESET hidden)

normpack_add_plugin(rewards
  additive.cpp columns.cpp concave_features.cpp coverage.cpp curves.cpp facility_location.cpp
  links.cpp log_det.cpp matroid_rank.cpp plugin.cpp points.cpp wrappers.cpp)
target_link_libraries(normpack_rewards PRIVATE fmt::fmt nanoflann::nanoflann normpack_reward_terms)
