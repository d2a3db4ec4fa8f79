#include "descriptor.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "trimquad/error.hpp"

namespace trimquad::reports {

Descriptor::~Descriptor() {
    if (number_ >= 0) close(number_);
}

void fail_to_write(const std::string& name) {
    throw Error(name + " cannot be written: " + std::strerror(errno));
}

void write_all(int descriptor, std::string_view bytes, const std::string& name) {
    while (!bytes.empty()) {
        const ssize_t written = write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) fail_to_write(name);
        if (written > 0) bytes.remove_prefix(written);
    }
}

}  // namespace trimquad::reports
