import { GeistMono } from 'geist/font/mono';
import { GeistSans } from 'geist/font/sans';
import type { ReactNode } from 'react';
import { headStartScript } from '@/components/kit/api/head-start';
import { Shell } from '@/components/shell/shell';
import { themeScript } from '@/components/shell/theme-script';
import './globals.css';

export default function RootLayout({ children }: { children: ReactNode }) {
  return (
    <html lang="en" className={`${GeistSans.variable} ${GeistMono.variable}`} suppressHydrationWarning>
      <head>
        <title>Rowsmith</title>
        <script>{themeScript}</script>
        <script>{headStartScript}</script>
      </head>
      <body>
        <Shell>{children}</Shell>
      </body>
    </html>
  );
}
