package org.dge.internal.graph;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Short numbers for a graph's relationship types. A low token is its own number. */
final class TypeNumbers {
  private static final int LOW = 256;

  private final IntArrayList tokens = new IntArrayList(0);
  private final Int2IntOpenHashMap numbers = new Int2IntOpenHashMap(0);

  int intern(int token) {
    int number = token < LOW ? token : numbers.getOrDefault(token, -1);
    if (number < 0) {
      number = LOW + tokens.size();
      if (number == Kinds.MAX_TYPES) {
        throw Graph.tooMany(Kinds.MAX_TYPES - LOW, "relationship types");
      }
      tokens.add(token);
      numbers.put(token, number);
    }
    return number;
  }

  int token(int number) {
    return number < LOW ? number : tokens.getInt(number - LOW);
  }

  TypeNumbers copy() {
    TypeNumbers copy = new TypeNumbers();
    tokens.forEach(copy::intern);
    return copy;
  }
}
