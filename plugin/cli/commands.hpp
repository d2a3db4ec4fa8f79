// The program's commands. Each is defined in the file of its name.
#pragma once

#include "command.hpp"

namespace trimquad::cli {

std::unique_ptr<Command> props_command();
std::unique_ptr<Command> check_command();
std::unique_ptr<Command> integrate_command();
std::unique_ptr<Command> moments_command();
std::unique_ptr<Command> rule_command();
std::unique_ptr<Command> grid_command();

/// In the order of the help.
inline constexpr std::unique_ptr<Command> (*all_commands[])() = {
    props_command, check_command, integrate_command, moments_command, rule_command, grid_command,
};

}  // namespace trimquad::cli
