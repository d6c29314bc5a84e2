// What whittle cannot do without.
import "effect/Effect";
import "effect/Stream";
