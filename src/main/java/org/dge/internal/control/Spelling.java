package org.dge.internal.control;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the name that a user most likely meant. */
public final class Spelling {
  private static final int COMPARED_LENGTH = 64;

  private Spelling() {}

  /** Null if every name differs in more than two letters, and in more than a third of them. */
  private static @Nullable String nearest(String typed, Iterable<String> known) {
    String best = null;
    int bestDistance = 1 + Math.max(2, normalised(typed).length() / 3);
    for (String name : known) {
      int distance = distance(normalised(typed), normalised(name));
      if (distance < bestDistance) {
        best = name;
        bestDistance = distance;
      }
    }
    return best;
  }

  /** A sentence to append to a message, or nothing when no name is near. */
  public static String suggestion(String typed, Iterable<String> known) {
    String nearest = nearest(typed, known);
    return nearest == null ? "" : " Did you mean `" + nearest + "`?";
  }

  private static String normalised(String name) {
    return name.substring(0, Math.min(name.length(), COMPARED_LENGTH)).toLowerCase(Locale.ROOT);
  }

  /** A name that only goes on from the other, as a plural or a longer form does, is near too. */
  private static int distance(String a, String b) {
    int edits = editDistance(a, b);
    return Math.min(a.length(), b.length()) > 2 && (a.startsWith(b) || b.startsWith(a))
        ? Math.min(2, edits)
        : edits;
  }

  private static int editDistance(String a, String b) {
    int[] row = new int[b.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
