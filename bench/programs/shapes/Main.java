// Polymorphic calls: five classes of shape, mixed at random in one array.
public class Main {
    abstract static class Shape {
        long x, y;
        Shape(long x, long y) { this.x = x; this.y = y; }
        abstract long area();
        abstract boolean covers(long px, long py);
        void move(long dx, long dy) { x += dx; y += dy; }
    }

    static class Box extends Shape {
        final long width, height;
        Box(long x, long y, long width, long height) {
            super(x, y);
            this.width = width;
            this.height = height;
        }
        long area() { return width * height; }
        boolean covers(long px, long py) {
            return px >= x && px < x + width && py >= y && py < y + height;
        }
    }

    static class Disc extends Shape {
        final long radius;
        Disc(long x, long y, long radius) { super(x, y); this.radius = radius; }
        long area() { return 355 * radius * radius / 113; }
        boolean covers(long px, long py) {
            return (px - x) * (px - x) + (py - y) * (py - y) <= radius * radius;
        }
    }

    static class Ring extends Disc {
        final long hole;
        Ring(long x, long y, long radius, long hole) { super(x, y, radius); this.hole = hole; }
        long area() { return super.area() - 355 * hole * hole / 113; }
        boolean covers(long px, long py) {
            return super.covers(px, py) && (px - x) * (px - x) + (py - y) * (py - y) > hole * hole;
        }
    }

    static class Wedge extends Shape {
        final long side;
        Wedge(long x, long y, long side) { super(x, y); this.side = side; }
        long area() { return side * side / 2; }
        boolean covers(long px, long py) { return px >= x && py >= y && px - x + py - y < side; }
    }

    static class Dot extends Shape {
        Dot(long x, long y) { super(x, y); }
        long area() { return 1; }
        boolean covers(long px, long py) { return px == x && py == y; }
    }

    static long seed = 1;

    static long random(long limit) {
        seed = seed * 48271 % 2147483647;
        return seed % limit;
    }

    static Shape randomShape() {
        long x = random(200), y = random(200), size = 10 + random(60);
        return switch ((int) random(5)) {
            case 0 -> new Box(x, y, size, 80 - size);
            case 1 -> new Disc(x, y, size);
            case 2 -> new Ring(x, y, size, size / 2);
            case 3 -> new Wedge(x, y, size);
            default -> new Dot(x, y);
        };
    }

    public static void main(String[] arguments) {
        Shape[] shapes = new Shape[1000];
        for (int i = 0; i < shapes.length; i++) shapes[i] = randomShape();
        long total = 0;
        for (int round = 1; round <= 30_000; round++) {
            long px = random(200), py = random(200), step = round % 3 - 1;
            for (Shape shape : shapes) {
                shape.move(step, -step);
                if (shape.covers(px, py)) total += shape.area();
            }
        }
        System.out.println(total);
    }
}
