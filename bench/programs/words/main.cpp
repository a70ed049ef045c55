// Hash maps with string keys and object values: which words follow which in a made-up text.
#include <cassert>
#include <cstdio>
#include <string>
#include <unordered_map>

namespace
{

struct Word {
    long uses = 0;
    std::unordered_map<std::string, long> followers;

    void note(const std::string &follower)
    {
        uses++;
        followers[follower]++;
    }
};

long seed = 1;

long random_below(long limit)
{
    seed = seed * 48271 % 2147483647;
    return seed % limit;
}

const char *const syllables[] = {"ba", "ce", "di", "fo", "gu", "han", "jel", "kim", "lor", "mus"};
constexpr long length = 2'000'000;

std::string spell(long number)
{
    return number < 10 ? syllables[number] : spell(number / 10) + syllables[number % 10];
}

} // namespace

int main()
{
    std::unordered_map<std::string, Word> words;
    std::string previous;
    for (long i = 0; i < length; i++) {
        std::string word = spell(random_below(1 + random_below(1 + random_below(1000))));
        words[previous].note(word);
        previous = std::move(word);
    }
    long uses = 0, pairs = 0;
    for (auto &[spelling, word] : words) {
        uses += word.uses;
        pairs += word.followers.size();
    }
    std::printf("%zu %ld\n", words.size(), pairs);
    assert(uses == length);
}
