export { drawSigner } from "../devices/picture-caption/signer.ts";
