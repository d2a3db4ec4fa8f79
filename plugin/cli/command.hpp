// A command of the program, and its options, apart from the library that parses them.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace trimquad::cli {

struct Option {
    /// "--name" or "-n,--name"; with no dash, a required positional argument.
    std::string names;
    /// What the help calls the value, such as "FILE". Empty for a flag. With "..." at its end, it may be repeated.
    std::string value;
    std::string help;
    /// Called with each value, in the order in which the options are listed. An Error from it is a usage error.
    std::function<void(const std::string&)> set;
};

/// Options under one heading of the help.
struct OptionGroup {
    std::string title;
    std::vector<Option> options;
};

class Command {
public:
    Command(std::string name, std::string summary, std::string examples)
        : name(std::move(name)), summary(std::move(summary)), examples(std::move(examples)) {}
    virtual ~Command() = default;

    virtual std::vector<OptionGroup> options() = 0;
    /// Returns the exit status. An Error from it gives one line and status 2.
    virtual int run() = 0;

    const std::string name, summary, examples;
};

/// Parses the arguments and runs the command that they name. Returns the exit status.
int run_command_line(const std::vector<std::unique_ptr<Command>>& commands, int argc, char** argv);

// Values of options. Each throws Error on anything else.
double parse_number(const std::string& text);
/// A whole number from `least` up; "1e6" is one.
int parse_count(const std::string& text, int least = 0);
/// Bytes, or such as "500M" or "2GiB".
std::size_t parse_size(const std::string& text);

}  // namespace trimquad::cli
