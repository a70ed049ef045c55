// Long-lived allocation: a persistent search tree, of which every tenth version is kept.
#include <cassert>
#include <cstdio>
#include <memory>
#include <vector>

namespace
{

struct Node;
using Tree = std::shared_ptr<const Node>;

struct Node {
    long key;
    Tree left, right;
    long size;
    Node(long key, Tree left, Tree right, long size)
        : key(key), left(std::move(left)), right(std::move(right)), size(size)
    {
    }

    // How many keys are less than this one.
    long rank(long sought) const
    {
        if (sought <= key)
            return left ? left->rank(sought) : 0;
        return right ? size - right->size + right->rank(sought) : size;
    }
};

Tree add(const Tree &tree, long key)
{
    if (!tree)
        return std::make_shared<Node>(key, nullptr, nullptr, 1);
    if (key < tree->key)
        return std::make_shared<Node>(tree->key, add(tree->left, key), tree->right, tree->size + 1);
    return std::make_shared<Node>(tree->key, tree->left, add(tree->right, key), tree->size + 1);
}

long seed = 1;

long random_below(long limit)
{
    seed = seed * 48271 % 2147483647;
    return seed % limit;
}

} // namespace

int main()
{
    std::vector<Tree> versions(15'000);
    Tree latest;
    for (Tree &version : versions) {
        for (int step = 0; step < 10; step++)
            latest = add(latest, random_below(1'000'000));
        version = latest;
    }
    long total = 0, size = 0;
    for (const Tree &version : versions) {
        size += 10;
        assert(version->size == size);
        total += version->rank(random_below(1'000'000));
    }
    std::printf("%ld\n", total);
}
