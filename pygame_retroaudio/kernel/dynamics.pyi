# Its functions are C functions, which only the kernel can call.
