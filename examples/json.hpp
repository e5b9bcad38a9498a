// Just enough JSON to read Allot's messages, which are well formed and hold no blanks. Escapes in text stay as they are.
#pragma once
#include <cstdlib>
#include <string>
#include <vector>

struct Json {
  double number = 0;
  std::string text, key;
  std::vector<Json> items;

  // An object's member, or an empty value.
  const Json& operator[](const std::string& name) const {
    static const Json none;
    for (const Json& item : items)
      if (item.key == name) return item;
    return none;
  }

  static Json parse(const std::string& line) {
    const char* at = line.c_str();
    return read(at);
  }

 private:
  static Json read(const char*& at) {
    Json value;
    const char first = *at;
    if (first == '{' || first == '[') {
      for (at++; *at != '}' && *at != ']'; at += *at == ',') {
        std::string key;
        if (first == '{') key = read(at).text, at++;
        value.items.push_back(read(at));
        value.items.back().key = key;
      }
      at++;
    } else if (first == '"') {
      const char* begin = ++at;
      while (*at != '"') at += *at == '\\' ? 2 : 1;
      value.text.assign(begin, at++);
    } else if (first == 't' || first == 'f' || first == 'n') {
      value.number = first == 't';
      at += first == 'f' ? 5 : 4;
    } else {
      value.number = std::strtod(at, const_cast<char**>(&at));
    }
    return value;
  }
};
