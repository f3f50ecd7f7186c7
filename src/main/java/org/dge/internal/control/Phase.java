package org.dge.internal.control;

/** What a call is doing, and what makes that need less memory. */
public enum Phase {
  STARTING("starting", "use a smaller pattern"),
  WAITING_FOR_INDEX("waiting for a lock on an index", "try again"),
  WAITING_FOR_CALL("waiting for what another call is reading", "try again"),
  BUILDING("building a snapshot", "name fewer relationship types"),
  REFRESHING("refreshing a snapshot", "name fewer relationship types"),
  READING_VICINITY("reading the graph around the given elements", "give fewer of them"),
  EXPANDING(
      "writing out the parts that may be left out",
      "use fewer such parts, since each doubles the work"),
  COMPILING("compiling conditions", "build smaller values in them"),
  FINDING_SYMMETRIES("finding the pattern's symmetries", "leave out `distinct`"),
  READING_PROPERTIES("reading properties", "read fewer properties"),
  IN_CYPHER("running Cypher", "have Cypher give smaller values"),
  PLANNING("planning", "use a smaller pattern"),
  FILTERING("filtering candidates", "narrow the pattern"),
  SEARCHING("searching", "narrow the pattern"),
  COUNTING("counting", "narrow the pattern");

  public final String remedy;

  /** How {@code SHOW TRANSACTIONS} shows it. */
  public final String status;

  private final String words;

  Phase(String words, String remedy) {
    this.words = words;
    this.status = "dge: " + words;
    this.remedy = remedy;
  }

  @Override
  public String toString() {
    return words;
  }
}
