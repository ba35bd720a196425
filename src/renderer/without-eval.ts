import { z } from 'zod';

// Zod would otherwise try to compile its parsers, which the page's security policy forbids.
z.config({ jitless: true });
