package org.dge.internal.store.cache;

import it.unimi.dsi.fastutil.objects.ReferenceOpenHashSet;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * Measures the heap that some objects hold, by following their fields. So a class cannot forget to
 * count a part of itself. It errs on the large side.
 */
final class HeapSize {
  private static final int HEADER = 16;
  private static final int WORD = 8;
  private static final int BYTES_PER_MEMBER = 48;

  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          long bytes = HEADER;
          List<Field> references = new ArrayList<>();
          for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
              if (!Modifier.isStatic(field.getModifiers())) {
                bytes += WORD;
                if (!field.getType().isPrimitive() && field.trySetAccessible()) {
                  references.add(field);
                }
              }
            }
          }
          return new Shape(bytes, references);
        }
      };

  private final ReferenceOpenHashSet<Object> seen = new ReferenceOpenHashSet<>(256);
  private final ArrayDeque<Object> waiting = new ArrayDeque<>();

  private record Shape(long bytes, List<Field> references) {}

  private HeapSize() {}

  /** The bytes, or some number above {@code most} if they are more than that. */
  static long upTo(long most, Object... roots) {
    HeapSize size = new HeapSize();
    long bytes = size.visit(roots);
    while (bytes <= most && !size.waiting.isEmpty()) {
      bytes += size.visit(size.waiting.pop());
    }
    return bytes;
  }

  private void reach(@Nullable Object object) {
    if (object != null
        && !(object instanceof Enum<?>)
        && !(object instanceof Class<?>)
        && seen.add(object)) {
      waiting.push(object);
    }
  }

  /**
   * Returns the object's own bytes. The JDK's fields are closed, so its classes go by their API.
   */
  private long visit(Object object) {
    Class<?> type = object.getClass();
    if (object instanceof String text) {
      return 3 * HEADER + 2L * text.length();
    } else if (object instanceof Object[] array) {
      for (Object member : array) {
        reach(member);
      }
      return HEADER + (long) WORD * array.length;
    } else if (type.isArray()) {
      return HEADER
          + (long) (object instanceof byte[] || object instanceof boolean[] ? 1 : WORD)
              * Array.getLength(object);
    } else if (!type.getName().startsWith("java.")) {
      return visitFields(object);
    } else if (object instanceof Collection<?> members) {
      members.forEach(this::reach);
      return 3 * HEADER
          + (long) (object instanceof RandomAccess ? WORD : BYTES_PER_MEMBER) * members.size();
    } else if (object instanceof Map<?, ?> map) {
      map.keySet().forEach(this::reach);
      map.values().forEach(this::reach);
      return 4 * HEADER + (long) BYTES_PER_MEMBER * map.size();
    } else if (object instanceof Optional<?> optional) {
      reach(optional.orElse(null));
    }
    return SHAPES.get(type).bytes
        + (object instanceof BitSet bits ? HEADER + bits.size() / Byte.SIZE : 0);
  }

  private long visitFields(Object object) {
    Shape shape = SHAPES.get(object.getClass());
    for (Field field : shape.references) {
      try {
        reach(field.get(object));
      } catch (IllegalAccessException refusal) {
        throw new IllegalStateException(refusal);
      }
    }
    return shape.bytes;
  }
}
