import { createTRPCContext } from '@trpc/tanstack-react-query';
import type { AppRouter } from '@/server/doors/routers/app';

export const { TRPCProvider, useTRPC, useTRPCClient } = createTRPCContext<AppRouter>();

/** Query options that end the request, and so its statement, once nothing on screen wants the answer. */
export const abortable = { trpc: { abortOnUnmount: true } };
