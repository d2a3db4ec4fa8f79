#pragma once

#include <string_view>

#include "trimquad/rule.hpp"

namespace trimquad::reports {

inline std::string_view name_of(Region region) {
    return region == Region::volume ? "volume" : "surface";
}

inline int dimension_of(Region region) {
    return region == Region::volume ? 3 : 2;
}

}  // namespace trimquad::reports
