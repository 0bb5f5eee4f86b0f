/** What both inference and the runtime know of the envelopes around objects. */

const WRAPPER = /^(data|results?|items?|records?|values?|response|payload|resources?|entity|entries|content|list)$/;

/** Whether `name`, in lower case, is what envelopes call their content, whatever that is. */
export function isWrapperName(name: string): boolean {
  return WRAPPER.test(name);
}
