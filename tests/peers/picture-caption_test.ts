import { simulate } from "../../lib/scenario/simulate.ts";
import { assert } from "../assert.ts";
import { HAS_SHARED, shared } from "../support.ts";

const CLIPS = { bonjour: 35, "au-revoir": 48, comprendre: 37 };

for (const [name, count] of Object.entries(CLIPS)) {
  for (const profile of ["thesis", "plus"]) {
    Deno.test(
      `${profile} loses nothing of "${name}" on VHS tape`,
      { ignore: !HAS_SHARED },
      async () => {
        const pictures = { file: shared(`devices/picture-caption/signing/lsf-${name}.pbm`) };
        const { outputs } = await simulate("picture-caption", {
          config: { profile, channel: "vhs" },
          inputs: { pictures },
        });
        assert.deepEqual([outputs.pictures_right, outputs.pictures_wrong], [count, 0]);
        if (profile === "plus") assert.ok(outputs.pictures_per_second >= 25);
      },
    );
  }
}
