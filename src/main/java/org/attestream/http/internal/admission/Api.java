package org.attestream.http.internal.admission;

import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * What all controllers share. They run off the event loop. They read their own bodies and set their
 * own types, so that curl's default headers work.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ExecuteOn(RequestThreads.GENERAL)
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
public @interface Api {}
