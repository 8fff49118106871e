import { testVectors } from "../mod.ts";

testVectors(new URL("../vectors", import.meta.url));
