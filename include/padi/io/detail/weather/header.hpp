#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/detail/weather/names.hpp>
#include <padi/io/detail/weather/text/cells.hpp>
#include <padi/io/detail/weather/text/number.hpp>
#include <padi/io/detail/weather/text/words.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace padi::detail::weather {

/// The names of a table's columns. A table without a header has empty ones.
struct Header {
    std::vector<Name> names;

    static Header of(const Cells& cells) {
        Header header;
        for (const auto cell : cells)
            header.names.push_back(is_number(cell) ? Name{} : read_name(cell));
        return header;
    }

    template <class Test>
    std::vector<std::size_t> where(Test test) const {
        std::vector<std::size_t> found;
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (test(names[i])) found.push_back(i);
        }
        return found;
    }

    /// The columns with a role, the most clearly named first.
    std::vector<std::size_t> with_role(Role role) const {
        auto found = where([role](const Name& name) { return name.meaning.role == role; });
        std::ranges::stable_sort(found, std::greater{},
                                 [this](auto i) { return names[i].meaning.clarity; });
        return found;
    }

    /// The most clearly named column with the role, or npos.
    std::size_t first(Role role) const {
        const auto found = with_role(role);
        return found.empty() ? npos : found.front();
    }

    bool has(auto test) const { return std::ranges::any_of(names, test); }

    bool has_role(bool (*test)(Role)) const {
        return has([test](const Name& name) { return test(name.meaning.role); });
    }

    bool has_key(std::string_view keys) const {
        return has([keys](const Name& name) { return is_among(name.key, keys); });
    }

    bool has_text(std::string_view texts) const {
        return has([texts](const Name& name) { return is_among(name.text, texts); });
    }

    /// The columns that a user's word means: a name, with or without its unit, or a number from 1.
    std::vector<std::size_t> called(std::string_view word) const {
        word = trim(word);
        if (word.empty()) return {};
        const std::string folded = fold(word);
        auto found = where([&](const Name& name) { return fold(name.text) == folded; });
        if (!found.empty()) return found;
        if (std::ranges::all_of(word, is_digit)) {
            const auto index = static_cast<std::size_t>(value_of(word) - 1);
            if (index < names.size()) found.push_back(index);
            return found;
        }
        const std::string key = read_name(word).key;
        return where([&](const Name& name) { return !key.empty() && name.key == key; });
    }

    /// The one column that the value of a setting means.
    std::size_t chosen(std::string_view setting, std::string_view word) const {
        const auto found = called(word);
        if (found.size() == 1) return found.front();
        throw InvalidInput{join(setting, " = ", excerpt(word),
                                found.empty() ? " is none of the columns: "
                                              : " fits several columns, so give its number: ",
                                listing())};
    }

    std::string label(std::size_t index) const {
        const std::string& text = names[index].text;
        return text.empty() ? join("column ", index + 1) : excerpt(text);
    }

    std::string listing() const {
        constexpr std::size_t most = 40;
        std::string text;
        for (std::size_t i = 0; i < std::min(names.size(), most); ++i) {
            text += join(i > 0 ? ", " : "", label(i));
        }
        return names.size() > most ? text + ", ..." : text;
    }
};

}  // namespace padi::detail::weather
