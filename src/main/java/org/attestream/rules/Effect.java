package org.attestream.rules;

/** The writes of an entry that has passed every check. It refuses nothing. */
interface Effect {
  Effect NONE = () -> {};

  void apply();

  default Effect andThen(Effect next) {
    return () -> {
      apply();
      next.apply();
    };
  }
}
