// Hash maps with String keys and object values: which words follow which in a made-up text.
import java.util.HashMap;
import java.util.Map;

public class Main {
    static class Word {
        long uses;
        final Map<String, Integer> followers = new HashMap<>();

        void note(String follower) {
            uses++;
            followers.merge(follower, 1, Integer::sum);
        }
    }

    static long seed = 1;

    static int random(int limit) {
        seed = seed * 48271 % 2147483647;
        return (int) (seed % limit);
    }

    static final String[] SYLLABLES = {
        "ba", "ce", "di", "fo", "gu", "han", "jel", "kim", "lor", "mus"};
    static final int LENGTH = 2_000_000;

    static String spell(int number) {
        return number < 10 ? SYLLABLES[number] : spell(number / 10) + SYLLABLES[number % 10];
    }

    public static void main(String[] arguments) {
        Map<String, Word> words = new HashMap<>();
        String previous = "";
        for (int i = 0; i < LENGTH; i++) {
            String word = spell(random(1 + random(1 + random(1000))));
            words.computeIfAbsent(previous, key -> new Word()).note(word);
            previous = word;
        }
        long uses = 0, pairs = 0;
        for (Word word : words.values()) {
            uses += word.uses;
            pairs += word.followers.size();
        }
        System.out.println(words.size() + " " + pairs);
        if (uses != LENGTH) throw new AssertionError();
    }
}
