// Short-lived allocation: trees that are built, mirrored, measured and dropped.
public class Main {
    interface Tree {
        Tree mirrored();
        long weight();
    }

    record Leaf(long label) implements Tree {
        public Tree mirrored() { return new Leaf(label + 1); }
        public long weight() { return label; }
    }

    record Fork(Tree left, Tree right) implements Tree {
        public Tree mirrored() { return new Fork(right.mirrored(), left.mirrored()); }
        public long weight() { return left.weight() + right.weight(); }
    }

    static Tree grow(int depth, long label) {
        if (depth == 0) return new Leaf(label);
        return new Fork(grow(depth - 1, 2 * label), grow(depth - 1, 2 * label + 1));
    }

    public static void main(String[] arguments) {
        long total = 0;
        for (int round = 1; round <= 1500; round++) {
            Tree tree = grow(4 + round % 10, 0);
            long leaves = tree.mirrored().weight() - tree.weight();
            if (tree.weight() != leaves * (leaves - 1) / 2) throw new AssertionError();
            total += leaves;
        }
        System.out.println(total);
    }
}
