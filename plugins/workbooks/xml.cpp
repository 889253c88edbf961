#include "xml.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <exception>
#include <memory>
#include <new>

#include "cell_text.hpp"
#include "normpack/errors.hpp"

namespace normpack::workbooks {
namespace {

constexpr char after_namespace = '\n';

std::string_view local_name(std::string_view name) {
  return name.substr(name.rfind(after_namespace) + 1);
}

// Expat keeps each open element and the whole of a tag in memory, so both are limited.
class XmlParser {
 public:
  XmlParser(const std::string& part, XmlHandler& handler)
      : parser_(XML_ParserCreateNS(nullptr, after_namespace), XML_ParserFree),
        part_(&part),
        handler_(&handler) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_open, on_close);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
    XML_SetStartDoctypeDeclHandler(parser_.get(), on_doctype);
  }

  // An empty block ends the part.
  void pass(std::string_view block) {
    since_event_ += block.size();
    if (since_event_ > 4 * longest_cell) refuse("a tag is too long");
    const XML_Status status = XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()),
                                        static_cast<int>(block.empty()));
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK) refuse(XML_ErrorString(XML_GetErrorCode(parser_.get())));
  }

 private:
  [[noreturn]] void refuse(std::string_view fault) const {
    refuse_damaged(fmt::format("{}: {}", *part_, fault));
  }

  // No exception may pass through C.
  template <class Event>
  static void handle(void* user_data, const Event& event) {
    XmlParser& self = *static_cast<XmlParser*>(user_data);
    if (self.failure_) return;
    self.since_event_ = 0;
    try {
      event(self);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  static void on_open(void* user_data, const char* name, const char** pairs) {
    handle(user_data, [&](XmlParser& self) {
      constexpr int deepest = 256;
      if (++self.depth_ > deepest) self.refuse("its elements are nested too deeply");
      self.handler_->open(local_name(name), Attributes(pairs));
    });
  }
  static void on_close(void* user_data, const char* name) {
    handle(user_data, [&](XmlParser& self) {
      --self.depth_;
      self.handler_->close(local_name(name));
    });
  }
  static void on_text(void* user_data, const char* piece, int length) {
    handle(user_data, [&](XmlParser& self) {
      self.handler_->text({piece, static_cast<std::size_t>(length)});
    });
  }
  // Entities would grow the text past what was unpacked.
  static void on_doctype(void* user_data, const char* /*name*/, const char* /*system_id*/,
                         const char* /*public_id*/, int has_declarations) {
    handle(user_data, [&](const XmlParser& self) {
      if (has_declarations != 0) self.refuse("it declares a document type of its own");
    });
  }

  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  const std::string* part_;
  XmlHandler* handler_;
  std::exception_ptr failure_;
  std::size_t since_event_ = 0;
  int depth_ = 0;
};

}  // namespace

std::string_view Attributes::text(std::string_view name, std::string_view space) const {
  for (const char* const* pair = pairs_; *pair != nullptr; pair += 2) {
    const std::string_view full = pair[0];
    if (local_name(full) == name && full.find(space) != std::string_view::npos) return pair[1];
  }
  return {};
}

std::size_t Attributes::count(std::string_view name, std::size_t fallback) const {
  const std::string_view given = text(name);
  if (given.empty()) return fallback;
  if (const auto number = count_in(given)) return *number;
  refuse_damaged(fmt::format("an attribute '{}' is no count", name));
}

void parse_part(const Archive& archive, const std::string& part, XmlHandler& handler, Pass pass) {
  XmlParser parser(part, handler);
  archive.unpack(part, pass, [&](std::string_view block) { parser.pass(block); });
  parser.pass({});
}

std::string xml_escaped(std::string_view text) {
  std::string escaped;
  for (const char byte : text) {
    if (std::string_view("&<>\"\t\n\r").find(byte) != std::string_view::npos) {
      escaped += fmt::format("&#{};", static_cast<int>(byte));
    } else if (static_cast<unsigned char>(byte) < ' ') {
      throw InputError(fmt::format("a workbook cannot hold the control code after '{}'", escaped));
    } else {
      escaped += byte;
    }
  }
  return escaped;
}

}  // namespace normpack::workbooks
