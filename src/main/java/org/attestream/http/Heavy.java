package org.attestream.http;

import io.micronaut.aop.Around;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * A route that waits for a turn, as its work takes much time and memory. Its class cannot be final.
 */
@Around
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
@interface Heavy {
  Work value() default Work.MARKING;

  /** Each kind has turns of its own. */
  enum Work {
    MARKING,
    TRACING
  }
}
