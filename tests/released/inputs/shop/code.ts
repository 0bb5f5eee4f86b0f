import { defineProvider } from "specform";

console.error("The custom code ran.");

export default defineProvider({});
