package org.dge.internal.pattern;

/** Writes text so that Cypher reads it back unchanged. */
public final class CypherText {
  private CypherText() {}

  /** A name that stays a name, whatever it holds. */
  public static String name(String name) {
    return verbatim("`" + name.replace("`", "``") + "`");
  }

  /** Cypher decodes Unicode escapes before anything else, also between quotes. */
  public static String verbatim(String text) {
    return text.replace("\\", "\\u005C");
  }
}
