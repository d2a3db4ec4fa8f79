// Users' text, such as names and paths, made safe for each format.
#pragma once

#include <string>
#include <string_view>

namespace trimquad::reports {

/// Valid UTF-8 on one line: control characters and stray bytes are written as \xNN.
std::string printable(std::string_view text);

/// One CSV cell. Text that a spreadsheet would run as a formula gets an apostrophe before it.
std::string csv_text(std::string_view text);
/// The printable text of a cell that csv_text wrote, once its quotes are off.
std::string_view from_csv_text(std::string_view cell);

/// For an XML element or a quoted attribute.
std::string xml_text(std::string_view text);

}  // namespace trimquad::reports
