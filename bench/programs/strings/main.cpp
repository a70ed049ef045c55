// Strings: records are written to a string, split up again, and rewritten as markup.
#include <cassert>
#include <cctype>
#include <cstdio>
#include <string>
#include <string_view>
#include <vector>

namespace
{

using std::string, std::string_view;

long seed = 1;

long random_below(long limit)
{
    seed = seed * 48271 % 2147483647;
    return seed % limit;
}

std::vector<string_view> split(string_view text, string_view separator)
{
    std::vector<string_view> pieces;
    for (size_t at; (at = text.find(separator)) != text.npos;
         text.remove_prefix(at + separator.size()))
        pieces.push_back(text.substr(0, at));
    pieces.push_back(text);
    return pieces;
}

string join(const std::vector<string> &pieces, string_view separator)
{
    string text = pieces[0];
    for (size_t i = 1; i < pieces.size(); i++)
        text.append(separator).append(pieces[i]);
    return text;
}

string replace(string_view text, string_view part, string_view replacement)
{
    string result;
    for (size_t at; (at = text.find(part)) != text.npos; text.remove_prefix(at + part.size()))
        result.append(text.substr(0, at)).append(replacement);
    result.append(text);
    return result;
}

string_view trim(string_view text)
{
    while (!text.empty() && std::isspace(text.front()))
        text.remove_prefix(1);
    while (!text.empty() && std::isspace(text.back()))
        text.remove_suffix(1);
    return text;
}

long count(string_view text, string_view part)
{
    long found = 0;
    for (size_t at = 0; (at = text.find(part, at)) != text.npos; at += part.size())
        found++;
    return found;
}

constexpr string_view goods[] = {"nuts & bolts",  "rope",   "lamp oil",
                                 "salt & pepper", "canvas", "tar"};

string write_table(int rows)
{
    string table;
    for (int row = 0; row < rows; row++) {
        if (row > 0)
            table += "\n";
        table += std::to_string(random_below(100'000));
        table += ", ";
        table += goods[random_below(std::size(goods))];
        table += " ,shelf ";
        table += std::to_string(random_below(50));
    }
    return table;
}

string mark_up(string_view table)
{
    string page;
    std::vector<string> cells;
    for (string_view line : split(table, "\n")) {
        cells.clear();
        for (string_view cell : split(line, ","))
            cells.push_back(replace(trim(cell), "&", "&amp;"));
        if (line.back() == '7')
            for (char &letter : cells[1])
                letter = char(std::toupper(letter));
        page += "<tr><td>" + join(cells, "</td><td>") + "</td></tr>\n";
    }
    return page;
}

} // namespace

int main()
{
    long digest = 0;
    for (int round = 0; round < 800; round++) {
        string page = mark_up(write_table(1000));
        assert(count(page, "<td>") == 3000);
        digest = (digest * 31 + page.size() + page[page.size() / 2]) % 1'000'003;
    }
    std::printf("%ld\n", digest);
}
