// A larger program: a priority scheduler runs a sorting office of tasks joined by channels.
#include <array>
#include <cassert>
#include <cstdio>
#include <deque>
#include <memory>
#include <vector>

namespace
{

template <class T> class Queue
{
    std::vector<T> slots = std::vector<T>(4);
    size_t first = 0, used = 0;
    size_t wrapped(size_t index) const
    {
        return index < slots.size() ? index : index - slots.size();
    }

  public:
    size_t count() const
    {
        return used;
    }

    void put(T item)
    {
        if (used == slots.size()) {
            std::vector<T> wider(2 * used);
            for (size_t i = 0; i < used; i++)
                wider[i] = std::move(slots[wrapped(first + i)]);
            slots = std::move(wider);
            first = 0;
        }
        slots[wrapped(first + used++)] = std::move(item);
    }

    T take()
    {
        T item = std::move(slots[first]);
        first = wrapped(first + 1);
        used--;
        return item;
    }
};

struct Task {
    const int priority;
    explicit Task(int priority) : priority(priority)
    {
    }
    virtual ~Task() = default;
    // Does a little work. False if the task has ended, or now waits on a channel.
    virtual bool step() = 0;
};

class Kernel
{
    static constexpr int quantum = 4;
    std::array<Queue<Task *>, 3> ready;
    std::vector<std::unique_ptr<Task>> tasks;

    Task *next()
    {
        for (auto &queue : ready)
            if (queue.count() > 0)
                return queue.take();
        return nullptr;
    }

  public:
    void wake(Task *task)
    {
        ready[task->priority].put(task);
    }

    template <class T, class... Arguments> T &start(Arguments &&...arguments)
    {
        tasks.push_back(std::make_unique<T>(arguments...));
        wake(tasks.back().get());
        return static_cast<T &>(*tasks.back());
    }

    long run()
    {
        long switches = 0;
        while (Task *task = next()) {
            switches++;
            int steps = 0;
            while (steps < quantum && task->step())
                steps++;
            if (steps == quantum)
                wake(task);
        }
        return switches;
    }
};

struct Packet {
    long serial, load;
};
using Parcel = std::unique_ptr<Packet>;

class Channel
{
    Kernel &kernel;
    size_t capacity;
    Queue<Parcel> parcels;
    Queue<Task *> senders, receivers;

  public:
    Channel(Kernel &kernel, size_t capacity) : kernel(kernel), capacity(capacity)
    {
    }

    // Takes the parcel only if there is room.
    bool send(Task *task, Parcel &parcel)
    {
        if (parcels.count() == capacity) {
            senders.put(task);
            return false;
        }
        parcels.put(std::move(parcel));
        if (receivers.count() > 0)
            kernel.wake(receivers.take());
        return true;
    }

    Parcel receive(Task *task)
    {
        if (parcels.count() == 0) {
            receivers.put(task);
            return nullptr;
        }
        if (senders.count() > 0)
            kernel.wake(senders.take());
        return parcels.take();
    }
};

class Courier : public Task
{
    Channel &output;
    Parcel held;

  public:
    Courier(int urgency, Channel &output) : Task(urgency), output(output)
    {
    }

    bool step() override
    {
        if (held)
            return route(*held).send(this, held);
        held = fetch();
        return held != nullptr;
    }

  protected:
    virtual Parcel fetch() = 0;
    virtual Channel &route(const Packet &)
    {
        return output;
    }
};

class Source : public Courier
{
    long count, made = 0;

    Parcel fetch() override
    {
        if (made == count)
            return nullptr;
        made++;
        return std::make_unique<Packet>(Packet{made, made * 7919 % 1000});
    }

  public:
    Source(int urgency, Channel &output, long count) : Courier(urgency, output), count(count)
    {
    }
};

class Stamper : public Courier
{
    Channel &input;
    long stamp;

    Parcel fetch() override
    {
        Parcel parcel = input.receive(this);
        if (!parcel)
            return nullptr;
        return std::make_unique<Packet>(Packet{parcel->serial, (parcel->load * 31 + stamp) % 1000});
    }

  public:
    Stamper(int urgency, Channel &input, Channel &output, long stamp)
        : Courier(urgency, output), input(input), stamp(stamp)
    {
    }
};

class Sorter : public Courier
{
    Channel &input, &heavy;
    Parcel fetch() override
    {
        return input.receive(this);
    }
    Channel &route(const Packet &packet) override
    {
        return packet.load < 600 ? Courier::route(packet) : heavy;
    }

  public:
    Sorter(int urgency, Channel &input, Channel &light, Channel &heavy)
        : Courier(urgency, light), input(input), heavy(heavy)
    {
    }
};

struct Sink : Task {
    Channel &input;
    long serials = 0, digest = 0;
    explicit Sink(Channel &input) : Task(1), input(input)
    {
    }

    bool step() override
    {
        Parcel parcel = input.receive(this);
        if (!parcel)
            return false;
        serials += parcel->serial;
        digest = (digest * 33 + parcel->load) % 1'000'003;
        return true;
    }
};

} // namespace

int main()
{
    constexpr long sources = 4, parcels = 80'000;
    Kernel kernel;
    std::deque<Channel> channels;
    channels.emplace_back(kernel, 8);
    for (int i = 1; i <= sources; i++)
        kernel.start<Source>(i % 3, channels.back(), parcels);
    for (int stage = 1; stage <= 8; stage++) {
        Channel &line = channels.back();
        Channel &light = channels.emplace_back(kernel, stage);
        Channel &heavy = channels.emplace_back(kernel, 2);
        Channel &merged = channels.emplace_back(kernel, 6);
        kernel.start<Sorter>(stage % 3, line, light, heavy);
        kernel.start<Stamper>((stage + 1) % 3, light, merged, stage);
        kernel.start<Stamper>((stage + 2) % 3, heavy, merged, 2 * stage);
    }
    Sink &sink = kernel.start<Sink>(channels.back());
    long switches = kernel.run();
    std::printf("%ld %ld\n", switches, sink.digest);
    assert(sink.serials == sources * parcels * (parcels + 1) / 2);
}
