// A larger program: a constraint solver counts placings of queens, and magic squares.
#include <cstdio>
#include <memory>
#include <vector>

namespace
{

struct Constraint {
    virtual ~Constraint() = default;
    // Narrows its variables. False if one of them has no value left.
    virtual bool propagate() = 0;
};
using Constraints = std::vector<Constraint *>;

struct Variable;
struct Removal {
    Variable *variable;
    long value;
};

struct Variable {
    std::vector<Removal> &trail;
    Constraints &agenda;
    std::vector<char> removed;
    long left, low = 0, high;
    Constraints fix_watchers, change_watchers;

    Variable(long size, std::vector<Removal> &trail, Constraints &agenda)
        : trail(trail), agenda(agenda), removed(size), left(size), high(size - 1)
    {
    }

    bool allows(long value) const
    {
        return value >= low && value <= high && !removed[value];
    }

    bool exclude(long value)
    {
        if (!allows(value))
            return true;
        if (left == 1)
            return false;
        removed[value] = true;
        left--;
        trail.push_back({this, value});
        while (removed[low])
            low++;
        while (removed[high])
            high--;
        agenda.insert(agenda.end(), change_watchers.begin(), change_watchers.end());
        if (left == 1)
            agenda.insert(agenda.end(), fix_watchers.begin(), fix_watchers.end());
        return true;
    }

    bool confine(long lowest, long highest)
    {
        while (low < lowest)
            if (!exclude(low))
                return false;
        while (high > highest)
            if (!exclude(high))
                return false;
        return true;
    }

    void restore(long value)
    {
        removed[value] = false;
        left++;
        if (value < low)
            low = value;
        else if (value > high)
            high = value;
    }
};
using Variables = std::vector<Variable *>;

struct Different : Constraint {
    Variable *fixed, *other;
    long gap;
    Different(Variable *fixed, Variable *other, long gap) : fixed(fixed), other(other), gap(gap)
    {
    }
    bool propagate() override
    {
        return other->exclude(fixed->low + gap);
    }
};

struct Ascending : Constraint {
    Variable *a, *b;
    Ascending(Variable *a, Variable *b) : a(a), b(b)
    {
    }
    bool propagate() override
    {
        return a->confine(0, b->high - 1) && b->confine(a->low + 1, b->high);
    }
};

struct Sum : Constraint {
    Variables terms;
    long total;
    Sum(Variables terms, long total) : terms(std::move(terms)), total(total)
    {
    }

    bool propagate() override
    {
        long spare = total, excess = -total;
        for (Variable *term : terms) {
            spare -= term->low;
            excess += term->high;
        }
        for (Variable *term : terms)
            if (!term->confine(term->high - excess, term->low + spare))
                return false;
        return true;
    }
};

class Solver
{
    std::vector<std::unique_ptr<Variable>> variables;
    std::vector<std::unique_ptr<Constraint>> constraints;
    std::vector<Removal> trail;
    Constraints agenda;

    Constraint *keep(std::unique_ptr<Constraint> constraint)
    {
        return constraints.emplace_back(std::move(constraint)).get();
    }

    void watch(Constraint *constraint, const Variables &watched)
    {
        for (Variable *variable : watched)
            variable->change_watchers.push_back(constraint);
    }

    Variable *tightest() const
    {
        Variable *best = nullptr;
        for (auto &candidate : variables)
            if (candidate->left != 1 && (!best || candidate->left < best->left))
                best = candidate.get();
        return best;
    }

    bool settle(bool consistent)
    {
        while (!agenda.empty()) {
            Constraint *constraint = agenda.back();
            agenda.pop_back();
            consistent = consistent && constraint->propagate();
        }
        return consistent;
    }

  public:
    void differ(Variable *a, Variable *b, long gap)
    {
        a->fix_watchers.push_back(keep(std::make_unique<Different>(a, b, -gap)));
        b->fix_watchers.push_back(keep(std::make_unique<Different>(b, a, gap)));
    }

    void ascend(Variable *a, Variable *b)
    {
        watch(keep(std::make_unique<Ascending>(a, b)), {a, b});
    }
    void add_up_to(const Variables &terms, long total)
    {
        watch(keep(std::make_unique<Sum>(terms, total)), terms);
    }

    Variables distinct(long count)
    {
        Variables made;
        for (long i = 0; i < count; i++) {
            variables.push_back(std::make_unique<Variable>(count, trail, agenda));
            for (Variable *earlier : made)
                differ(variables.back().get(), earlier, 0);
            made.push_back(variables.back().get());
        }
        return made;
    }

    long count_solutions()
    {
        Variable *chosen = tightest();
        if (!chosen)
            return 1;
        long found = 0;
        for (long value = chosen->low, last = chosen->high; value <= last; value++) {
            if (!chosen->allows(value))
                continue;
            size_t mark = trail.size();
            if (settle(chosen->confine(value, value)))
                found += count_solutions();
            for (; trail.size() > mark; trail.pop_back())
                trail.back().variable->restore(trail.back().value);
        }
        return found;
    }
};

long queens(long size)
{
    Solver solver;
    Variables rows = solver.distinct(size);
    for (long i = 0; i < size; i++)
        for (long j = 0; j < i; j++) {
            solver.differ(rows[i], rows[j], i - j);
            solver.differ(rows[i], rows[j], j - i);
        }
    return solver.count_solutions();
}

// Those of order 4, but for rotations and reflections.
long magic_squares()
{
    Solver solver;
    Variables cells = solver.distinct(16);
    auto line = [&](int first, int step) {
        solver.add_up_to(
            {cells[first], cells[first + step], cells[first + 2 * step], cells[first + 3 * step]},
            30);
    };
    for (int i = 0; i < 4; i++) {
        line(4 * i, 1);
        line(i, 4);
    }
    line(0, 5);
    line(3, 3);
    solver.ascend(cells[0], cells[3]);
    solver.ascend(cells[3], cells[12]);
    solver.ascend(cells[0], cells[15]);
    return solver.count_solutions();
}

} // namespace

int main()
{
    std::printf("%ld %ld\n", queens(11), magic_squares());
}
