#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace trimquad::reports {

/// Owns a POSIX file descriptor.
class Descriptor {
public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor();

    int get() const { return number_; }
    explicit operator bool() const { return number_ >= 0; }

private:
    int number_;
};

/// Throws Error: `name` cannot be written, for the reason in errno.
[[noreturn]] void fail_to_write(const std::string& name);

/// Writes all of `bytes`, or throws Error about `name`.
void write_all(int descriptor, std::string_view bytes, const std::string& name);

}  // namespace trimquad::reports
