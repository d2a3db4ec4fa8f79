#pragma once

#include <stdexcept>

namespace trimquad {

/// What trimquad throws for input that it cannot use. The message is one line, with the cause and the remedy.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace trimquad
